#include "ui/look/widgets.h"

#include <QAbstractSpinBox>
#include <QFile>
#include <Qt>

namespace understudy {

QLabel* plain_label(const QString& text) {
  auto* label = new QLabel;
  label->setTextFormat(Qt::PlainText);
  label->setText(text);
  return label;
}

QLabel* faint_label(const QString& text) {
  QLabel* label = plain_label(text);
  label->setProperty("faint", true);
  return label;
}

QString plain_tooltip(const QString& text) { return "<qt>" + text.toHtmlEscaped().replace('\n', "<br>") + "</qt>"; }

QString plain_menu_text(QString text) { return text.replace('&', "&&").replace('\t', ' '); }

QMessageBox::StandardButton ask(QWidget* parent, const QString& text, QMessageBox::StandardButtons buttons) {
  QMessageBox box(QMessageBox::NoIcon, "Understudy", {}, buttons, parent);
  box.setTextFormat(Qt::PlainText);
  box.setText(text);
  return static_cast<QMessageBox::StandardButton>(box.exec());
}

void complain(QWidget* parent, const QString& text) { ask(parent, text, QMessageBox::Ok); }

QPushButton* push_button(const QString& text, const QString& tip, std::function<void()> on_click) {
  auto* button = new QPushButton(text);
  button->setObjectName(text);
  button->setToolTip(tip);
  button->setFocusPolicy(Qt::TabFocus);
  button->setAutoDefault(false);
  QObject::connect(button, &QPushButton::clicked, button, std::move(on_click));
  return button;
}

QDoubleSpinBox* number_field(double least, double most, int decimals, const QString& unit) {
  auto* field = new QDoubleSpinBox;
  field->setDecimals(decimals);
  field->setRange(least, most);
  field->setSingleStep(decimals == 0 ? 1 : decimals == 1 ? 0.5 : 0.05);
  if (!unit.isEmpty()) field->setSuffix(" " + unit);
  field->setButtonSymbols(QAbstractSpinBox::NoButtons);
  field->setAlignment(Qt::AlignRight);
  field->setKeyboardTracking(false);
  field->setCorrectionMode(QAbstractSpinBox::CorrectToNearestValue);
  field->setMinimumWidth(56);
  return field;
}

void show_value(QDoubleSpinBox& field, double value) {
  if (field.hasFocus() && field.findChild<QLineEdit*>()->isModified()) return;
  const QSignalBlocker quiet(field);
  field.setValue(value);
}

QLineEdit* words_field(const QString& example) {
  constexpr int kLongestWords = 300;  // Letters: within the bytes that a scene file allows, in any script.
  auto* field = new QLineEdit;
  field->setMaxLength(kLongestWords);
  if (!example.isEmpty()) field->setPlaceholderText("such as: " + example);
  return field;
}

void on_entered(QLineEdit& field, const std::function<void(const std::string&)>& report) {
  QObject::connect(&field, &QLineEdit::editingFinished, &field, [&field, report] {
    if (!field.isModified()) return;
    field.setModified(false);
    report(field.text().simplified().toStdString());
  });
}

void show_words(QLineEdit& field, const std::string& words) {
  if (field.hasFocus() && field.isModified()) return;
  field.setText(to_qt(words));
  field.setCursorPosition(0);
}

QHBoxLayout* row_of(std::initializer_list<QWidget*> widgets) {
  auto* row = new QHBoxLayout;
  row->setSpacing(4);
  for (QWidget* widget : widgets) row->addWidget(widget);
  return row;
}

void set_tab_order(std::initializer_list<QWidget*> widgets) {
  for (const auto* next = widgets.begin() + 1; next < widgets.end(); ++next) QWidget::setTabOrder(*(next - 1), *next);
}

QString from_path(const std::filesystem::path& path) { return QFile::decodeName(path.c_str()); }

std::filesystem::path to_path(const QString& text) { return QFile::encodeName(text).toStdString(); }

QString as_title(std::string_view name) {
  const QString words = to_qt(name).replace('_', ' ');
  return words.left(1).toUpper() + words.mid(1);
}

QString limb_label(Joint limb) { return as_title(joint_name(limb)).replace("wrist", "hand"); }

QString clock_text(double seconds, int decimals) {
  const double scale = std::pow(10, decimals);
  seconds = std::round(seconds * scale) / scale;
  const int minutes = static_cast<int>(seconds / 60);
  return QString("%1:%2").arg(minutes).arg(seconds - 60 * minutes, decimals > 0 ? 3 + decimals : 2, 'f', decimals, '0');
}

}  // namespace understudy

#include "ui/dialogs/form_dialog.h"

#include <QDialogButtonBox>
#include <QScreen>
#include <QScrollArea>
#include <QScrollBar>
#include <QShowEvent>
#include <QVBoxLayout>

#include "ui/look/theme.h"
#include "ui/look/widgets.h"

namespace understudy {
namespace {

constexpr int kRowSpacing = 6;  ///< Pixels.

/// As large as what it holds, as far as the screen allows.
class SnugScrollArea : public QScrollArea {
 public:
  [[nodiscard]] QSize sizeHint() const override { return minimumSizeHint(); }

  [[nodiscard]] QSize minimumSizeHint() const override {
    constexpr QSize kAround(60, 130);  // Pixels for the title, the margins and the buttons.
    const QSize room = screen()->availableSize() - kAround;
    QSize wanted = widget()->sizeHint();
    if (wanted.height() > room.height()) wanted.rwidth() += verticalScrollBar()->sizeHint().width();
    return wanted.boundedTo(room);
  }

 protected:
  bool event(QEvent* event) override {
    if (event->type() == QEvent::LayoutRequest) updateGeometry();
    return QScrollArea::event(event);
  }
};

}  // namespace

FormDialog::FormDialog(QWidget* parent, const QString& title, const QString& accept_text)
    : QDialog(parent), columns_(new QHBoxLayout), form_(new QFormLayout), problem_(plain_label()) {
  setWindowTitle(title);
  setMinimumWidth(420);
  problem_->setWordWrap(true);
  problem_->setStyleSheet("color: " + theme::kAlarm.lighter(120).name());
  auto* buttons = new QDialogButtonBox(this);  // Only a button that is in the dialog can become its default.
  buttons->addButton("Cancel", QDialogButtonBox::RejectRole)->setAutoDefault(false);
  accept_ = buttons->addButton(accept_text, QDialogButtonBox::AcceptRole);
  accept_->setDefault(true);
  connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
  connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
  columns_->setContentsMargins(0, 0, 0, 0);
  columns_->setSpacing(20);
  form_->setSpacing(kRowSpacing);
  columns_->addLayout(form_, 1);
  auto* rows = new QWidget;
  rows->setLayout(columns_);
  auto* area = new SnugScrollArea;
  area->setFrameShape(QFrame::NoFrame);
  area->setFocusPolicy(Qt::NoFocus);
  area->setWidgetResizable(true);
  area->setWidget(rows);
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(16, 16, 16, 12);
  column->addWidget(area, 1);
  column->addWidget(problem_);
  column->addWidget(buttons);
}

QFormLayout& FormDialog::add_column() {
  auto* rows = new QFormLayout;
  rows->setSpacing(kRowSpacing);
  columns_->addLayout(rows, 1);
  return *rows;
}

void FormDialog::showEvent(QShowEvent* event) {
  QDialog::showEvent(event);
  if (event->spontaneous() || (focusWidget() != nullptr && qobject_cast<QPushButton*>(focusWidget()) == nullptr))
    return;
  for (int row = 0; row < form_->rowCount(); ++row) {
    QLayoutItem* item = form_->itemAt(row, QFormLayout::FieldRole);
    while (item != nullptr && item->layout() != nullptr) item = item->layout()->itemAt(0);
    QWidget* field = item != nullptr ? item->widget() : nullptr;
    if (field != nullptr && field->isEnabled() && field->isVisibleTo(this) && field->focusPolicy() != Qt::NoFocus)
      return field->setFocus();
  }
}

void FormDialog::set_problem(const QString& problem) {
  problem_->setText(problem);
  accept_->setEnabled(problem.isEmpty());
}

}  // namespace understudy

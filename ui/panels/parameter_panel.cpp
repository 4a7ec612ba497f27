#include "ui/panels/parameter_panel.h"

#include <QCheckBox>
#include <QDoubleSpinBox>
#include <QLabel>
#include <QSlider>
#include <QToolButton>
#include <Qt>

#include "ui/look/theme.h"
#include "ui/look/widgets.h"

namespace understudy {
namespace {

constexpr double kWidestSliderRange = 1000;  ///< Wider ranges, such as a seed's, get only a field.

std::string_view group_of(const ParameterSpec& spec) { return spec.key.substr(0, spec.key.find('.')); }

}  // namespace

std::vector<std::string_view> parameter_groups() {
  std::vector<std::string_view> groups;
  for (const ParameterSpec& spec : parameter_specs()) {
    if (std::ranges::count(groups, group_of(spec)) == 0) groups.push_back(group_of(spec));
  }
  return groups;
}

ParameterPanel::ParameterPanel(Session& session, std::string_view group)
    : session_(session), grid_(new QGridLayout(this)) {
  grid_->setSpacing(4);
  grid_->setColumnStretch(1, 1);
  int row = 0;
  for (const ParameterSpec& spec : parameter_specs()) {
    if (group_of(spec) != group) continue;
    add_row(spec, row++);
    if (spec.takes_auto()) add_auto(spec, row++);
  }
  grid_->setRowStretch(row, 1);
}

void ParameterPanel::add_row(const ParameterSpec& spec, int row) {
  const QString tip = plain_tooltip(to_qt(spec.help) + "\n" + to_qt(spec.key));
  if (spec.kind == ParameterSpec::Kind::Switch) {
    auto* box = new QCheckBox(to_qt(spec.label));
    box->setObjectName(to_qt(spec.key));
    box->setToolTip(tip);
    connect(box, &QCheckBox::clicked, this,
            [this, &spec](bool on) { session_.stage.set_parameter(spec.key, on ? 1 : 0); });
    session_.notifier.watch(Notifier::kParameters,
                            [this, &spec, box] { box->setChecked(session_.project.take().parameters.on(spec.key)); });
    grid_->addWidget(box, row, 0, 1, 3);
  } else {
    add_number(spec, row, tip);
  }
  auto* reset = new QToolButton;
  reset->setObjectName("reset " + to_qt(spec.key));
  reset->setIcon(theme::icon(theme::Glyph::Reset));
  reset->setToolTip("Back to the default");
  reset->setFixedSize(22, 22);
  reset->setStyleSheet("QToolButton { padding: 0; }");
  connect(reset, &QToolButton::clicked, this, [this, &spec] { session_.stage.set_parameter(spec.key, spec.fallback); });
  session_.notifier.watch(Notifier::kParameters, [this, &spec, reset] {
    reset->setEnabled(session_.project.take().parameters.get(spec.key) != spec.fallback);
  });
  grid_->addWidget(reset, row, 3);
}

void ParameterPanel::add_auto(const ParameterSpec& spec, int row) {
  auto* box = new QCheckBox("Automatic");
  box->setObjectName("auto " + to_qt(spec.key));
  box->setToolTip(plain_tooltip(to_qt(spec.help)));
  connect(box, &QCheckBox::clicked, this,
          [this, &spec](bool on) { session_.stage.set_parameter(spec.key, on ? kAutomatic : spec.minimum); });
  grid_->addWidget(box, row, 1, 1, 2);
  session_.notifier.watch(Notifier::kParameters, [this, &spec, box, row] {
    box->setChecked(session_.project.take().parameters.automatic(spec.key));
    for (const int column : {1, 2}) grid_->itemAtPosition(row - 1, column)->widget()->setEnabled(!box->isChecked());
  });
}

void ParameterPanel::add_number(const ParameterSpec& spec, int row, const QString& tip) {
  const double range = spec.maximum - spec.minimum;
  const int decimals = spec.kind == ParameterSpec::Kind::Integer ? 0 : range < 0.9 ? 3 : 2;
  const double scale = std::pow(10, decimals);
  const auto set = [this, &spec](double value) {
    session_.stage.set_parameter(spec.key, std::clamp(value, spec.minimum, spec.maximum));
  };
  QLabel* label = plain_label(to_qt(spec.label));
  label->setToolTip(tip);
  grid_->addWidget(label, row, 0);

  QDoubleSpinBox* field = number_field(spec.minimum, spec.maximum, decimals, to_qt(spec.unit));
  field->setObjectName(to_qt(spec.key));
  field->setToolTip(tip);
  connect(field, &QDoubleSpinBox::valueChanged, this, set);
  session_.notifier.watch(Notifier::kParameters, [this, &spec, field] {
    show_value(*field, session_.project.take().parameters.get(spec.key));
  });
  if (range > kWidestSliderRange) return grid_->addWidget(field, row, 1, 1, 2);
  field->setFixedWidth(60);
  grid_->addWidget(field, row, 2);

  auto* slider = new QSlider(Qt::Horizontal);
  slider->setRange(qRound(spec.minimum * scale), qRound(spec.maximum * scale));
  slider->setProperty("centred", spec.minimum == -spec.maximum);
  slider->setMinimumWidth(40);
  slider->setToolTip(tip);
  slider->setFocusPolicy(Qt::NoFocus);
  session_.notifier.watch(Notifier::kParameters, [this, &spec, slider, scale] {
    const QSignalBlocker quiet(slider);
    slider->setValue(qRound(session_.project.take().parameters.get(spec.key) * scale));
  });
  connect(slider, &QSlider::valueChanged, this, [set, scale](int value) { set(value / scale); });
  grid_->addWidget(slider, row, 1);
}

}  // namespace understudy

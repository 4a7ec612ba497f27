#include "ui/dialogs/delivery_form.h"

#include <limits>

#include "core/scene/limits.h"
#include "ui/look/widgets.h"

namespace understudy {

QDoubleSpinBox* DeliveryForm::optional_field(const QString& name, std::optional<double> value, double least,
                                             double most, int decimals, const QString& unit) {
  QDoubleSpinBox* field = number_field(least - std::pow(10, -decimals), most, decimals, unit);
  field->setObjectName("step " + name);
  field->setSpecialValueText("Not set");
  field->setValue(value.value_or(field->minimum()));
  return field;
}

DeliveryForm::DeliveryForm(QFormLayout& form, const Delivery& step)
    : manner_(words_field("wearily")),
      at_(optional_field("at", step.at, 0, kLongestSeconds, 2, "s")),
      pace_(optional_field("pace", step.pace, kLeastPace, kMostPace, 2, "m/s")),
      speed_(number_field(kLeastManner, kMostManner, 2, "×")),
      size_(number_field(kLeastManner, kMostManner, 2, "×")),
      seed_(optional_field("seed", step.seed, 0, std::numeric_limits<int>::max(), 0, {})),
      stop_(new QCheckBox("Comes to rest at its end")) {
  manner_->setObjectName("step manner");
  manner_->setText(to_qt(step.manner));
  at_->setToolTip("The second of the take at which the actor arrives, touches the seat, hits, grips or lets go");
  pace_->setToolTip("Of its travel");
  speed_->setObjectName("step speed");
  speed_->setValue(step.speed);
  size_->setObjectName("step size");
  size_->setValue(step.size);
  stop_->setObjectName("step stop");
  stop_->setToolTip("Off, it may flow into the next step");
  stop_->setChecked(step.stop);
  form.addRow("Manner", manner_);
  form.addRow("Moment", at_);
  form.addRow("Pace", pace_);
  form.addRow("Speed, size", row_of({speed_, size_}));
  form.addRow("Seed", seed_);
  form.addRow("", stop_);
  for (int dial = 0; dial < kDialCount; ++dial) {
    dials_[dial] = number_field(-1, 1, 2, {});
    dials_[dial]->setObjectName("step " + to_qt(kDialNames[dial]));
    dials_[dial]->setToolTip("From -1 to 1, added to the take's");
    dials_[dial]->setValue(step.dials[dial]);
    form.addRow(as_title(kDialNames[dial]), dials_[dial]);
  }
  opened_ = shown();
}

Delivery DeliveryForm::shown() const {
  const auto is_set = [](const QDoubleSpinBox* field) { return field->value() > field->minimum(); };
  Delivery step;
  step.manner = manner_->text().simplified().toStdString();
  if (is_set(at_)) step.at = static_cast<float>(at_->value());
  if (is_set(pace_)) step.pace = std::max(static_cast<float>(pace_->value()), kLeastPace);
  if (is_set(seed_)) step.seed = static_cast<int>(seed_->value());
  step.speed = static_cast<float>(speed_->value());
  step.size = static_cast<float>(size_->value());
  step.stop = stop_->isChecked();
  for (int dial = 0; dial < kDialCount; ++dial) step.dials[dial] = static_cast<float>(dials_[dial]->value());
  return step;
}

void DeliveryForm::apply(Delivery& step) const {
  const Delivery now = shown();
  const auto adopt = [&](auto Delivery::*... field) {
    ((step.*field = now.*field == opened_.*field ? step.*field : now.*field), ...);
  };
  adopt(&Delivery::manner, &Delivery::at, &Delivery::pace, &Delivery::seed, &Delivery::speed, &Delivery::size,
        &Delivery::stop, &Delivery::dials);
}

}  // namespace understudy

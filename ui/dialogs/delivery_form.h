#pragma once

#include <QCheckBox>
#include <QDoubleSpinBox>
#include <QFormLayout>
#include <QLineEdit>

#include "core/scene/step.h"

namespace understudy {

/// The rows of the step dialog that any step has: how and when it is done.
class DeliveryForm {
 public:
  DeliveryForm(QFormLayout& form, const Delivery& step);

  /// Sets the fields that the user has changed. The others keep their exact values.
  void apply(Delivery& step) const;

 private:
  /// A number that may be unset, which its least value stands for.
  [[nodiscard]] static QDoubleSpinBox* optional_field(const QString& name, std::optional<double> value, double least,
                                                      double most, int decimals, const QString& unit);
  [[nodiscard]] Delivery shown() const;

  QLineEdit* manner_;
  QDoubleSpinBox* at_;
  QDoubleSpinBox* pace_;
  QDoubleSpinBox* speed_;
  QDoubleSpinBox* size_;
  QDoubleSpinBox* seed_;
  QCheckBox* stop_;
  std::array<QDoubleSpinBox*, kDialCount> dials_{};
  Delivery opened_;  ///< What the rows showed at first.
};

}  // namespace understudy

#pragma once

#include <QCheckBox>
#include <QComboBox>
#include <QDoubleSpinBox>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QWidget>

#include "ui/session/session.h"

namespace understudy {

/// The room's props: a palette that adds them, a list, and the fields of the selected one.
class PropsPanel : public QWidget {
 public:
  PropsPanel(Session& session, QWidget* palette);

 private:
  [[nodiscard]] QWidget* make_form();
  /// A field that hands its value and the selected prop to `set`.
  [[nodiscard]] QDoubleSpinBox* make_field(const QString& name, double least, double most, int decimals,
                                           const QString& unit, const std::function<void(Prop&, float)>& set);
  /// Those of doors and items.
  void make_kind_fields();
  void change(const std::function<void(Prop&)>& edit);
  /// Reads the selected mesh again, with this up axis.
  void turn_mesh(char up);
  void refresh();

  Session& session_;
  QListWidget* list_;
  QWidget* form_ = nullptr;
  QLineEdit* name_ = nullptr;
  QLabel* size_label_ = nullptr;
  std::array<QDoubleSpinBox*, 3> position_{};
  std::array<QDoubleSpinBox*, 3> size_{};
  QDoubleSpinBox* heading_ = nullptr;
  QDoubleSpinBox* seat_ = nullptr;
  QDoubleSpinBox* mass_ = nullptr;
  QDoubleSpinBox* treads_ = nullptr;
  QLabel* seat_or_mass_ = nullptr;
  QComboBox* up_ = nullptr;
  QCheckBox* hanging_ = nullptr;
  QCheckBox* hinge_ = nullptr;
  QCheckBox* held_ = nullptr;
  QLabel* shape_label_ = nullptr;
  QComboBox* shape_ = nullptr;
};

}  // namespace understudy

#pragma once

#include <QGridLayout>
#include <QWidget>

#include "ui/session/session.h"

namespace understudy {

/// A live control for each declared parameter of one group, such as "planner".
class ParameterPanel : public QWidget {
 public:
  ParameterPanel(Session& session, std::string_view group);

 private:
  void add_row(const ParameterSpec& spec, int row);
  /// The switch under a number that may also be auto.
  void add_auto(const ParameterSpec& spec, int row);
  void add_number(const ParameterSpec& spec, int row, const QString& tip);

  Session& session_;
  QGridLayout* grid_;
};

/// The groups of the declared parameters, in order.
[[nodiscard]] std::vector<std::string_view> parameter_groups();

}  // namespace understudy

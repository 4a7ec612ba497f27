#pragma once

#include "core/tasks/context.h"

namespace understudy {

/// Follows a prop with the eye, to tell where it is rolling.
class RollWatch {
 public:
  RollWatch(const Context& context, std::string name);

  /// Along the floor, m/s; zero for all but a ball. It is known from being asked frame after frame.
  [[nodiscard]] Vec2 velocity();

 private:
  const Context& context_;
  std::string name_;
  Vec2 place_;
  double seen_;
  Vec2 velocity_ = Vec2::Zero();
};

/// Goes after a ball until it rolls slowly enough to be picked up.
Routine catch_up_with(Context& context, std::string name);

}  // namespace understudy

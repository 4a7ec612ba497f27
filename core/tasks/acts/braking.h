#pragma once

#include "core/tasks/context.h"

namespace understudy {

inline constexpr float kEasyBraking = 1.1F;  ///< m/s^2.

/// A stop from however the body is moving when this is made. Told only to stand, the planner brakes harder than a body
/// can, which then saves itself with a long step and lands it hard. So it is given a place to stop at, if there is
/// room.
class Braking {
 public:
  explicit Braking(const Context& context);

  /// Sets this frame's intent.
  void steer(Context& context) const;

 private:
  double began_;
  float seconds_ = 0;
  Vec2 end_;
};

}  // namespace understudy

#pragma once

#include "core/acting/seating.h"
#include "core/tasks/seats/edges.h"

namespace understudy {

/// A learned way of sitting down, bent to one place on a seat.
struct Sit {
  Motion motion;  ///< From where it begins to move.
  Sitting frames;
  Edge edge;
  float cost = 0;                ///< Seconds, or their worth.
  std::optional<Vec2> beside{};  ///< Where one sidles in from, if there is no room to walk up.

  [[nodiscard]] Spot entry() const {
    const WorldPose world = forward_kinematics(motion.poses.front());
    const float heading = heading_of(motion.poses.front());
    const Vec2 over_feet =
        on_floor(world.positions[kLeftAnkle] + world.positions[kRightAnkle]) / 2 + 0.04F * facing(heading);
    return {frames.takes_steps() ? on_floor(world.positions[kPelvis]) : over_feet, heading};
  }
};

/// The way of sitting down, and the place, that take least time and bump into least. Each `attempt` is more willing to
/// try another. Fails if there is none.
[[nodiscard]] Sit best_sit(Context& context, const std::string& name, bool lengthwise, int attempt);

}  // namespace understudy

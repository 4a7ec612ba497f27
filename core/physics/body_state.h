#pragma once

#include <vector>

#include "core/motion/motion.h"
#include "core/physics/anatomy.h"

namespace understudy {

/// A pose and how it is changing: the simulated body's, or a plan's.
struct BodyState {
  Pose pose;
  Vec3 root_velocity = Vec3::Zero();  ///< m/s, world space.
  PerJoint<Vec3> rates;               ///< Each joint's angular velocity in its parent's frame, rad/s.

  // `derive` fills in the rest, all in world space.
  WorldPose world;
  PerJoint<Vec3> velocities;  ///< Of the joints.
  PerJoint<Vec3> spins;       ///< Angular velocities.
  Vec3 centre;                ///< Of mass.
  Vec3 centre_velocity;
  Vec3 angular_momentum;  ///< Of the links' centres about the body's, kg m^2/s.
};

void derive(const Anatomy& anatomy, BodyState& state);

/// The state at `now`, moving as it would to get from `before` to `after` in `seconds`.
[[nodiscard]] BodyState state_between(const Anatomy& anatomy, const Pose& before, const Pose& now, const Pose& after,
                                      float seconds);

/// The state at each frame of a motion.
[[nodiscard]] std::vector<BodyState> states_of(const Anatomy& anatomy, const Motion& motion);

}  // namespace understudy

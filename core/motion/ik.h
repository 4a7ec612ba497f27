#pragma once

#include "core/motion/pose.h"

namespace understudy {

/// Bends a limb so that `end`, a wrist or an ankle, lies at `goal` (world space), or as near as the limb reaches.
/// The knee or elbow bends about its hinge, and `end` keeps its world rotation.
void solve_limb(Pose& pose, Joint end, const Vec3& goal, const Skeleton& skeleton = actor_skeleton());

/// Gives a joint this world rotation. Its children turn with it.
void set_world_rotation(Pose& pose, Joint joint, const Quat& rotation);

}  // namespace understudy

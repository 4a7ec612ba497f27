#pragma once

#include "core/motion/pose.h"

namespace understudy {

/// To either side of the way that the hips face.
inline constexpr float kFarthestGaze = radians(105);

/// Turns the back, the neck and the head `weight` of the way to a point. World space.
void turn_head(Pose& pose, const Vec3& point, float weight);

/// Likewise, a straight arm.
void point_arm(Pose& pose, Joint wrist, const Vec3& point, float weight);

}  // namespace understudy

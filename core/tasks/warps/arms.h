#pragma once

#include "core/physics/anatomy.h"

namespace understudy {

// A palm's transform is the middle of the hand, and the wrist's rotation. World space.

/// 1 for the left wrist and -1 for the right.
[[nodiscard]] inline float leftness(Joint wrist) { return wrist == kLeftWrist ? 1 : -1; }
[[nodiscard]] inline Joint shoulder_of(Joint wrist) { return static_cast<Joint>(kParent[kParent[wrist]]); }

/// The middle of a hand. World space.
[[nodiscard]] Vec3 palm_of(const Anatomy& anatomy, const WorldPose& world, Joint wrist);

/// Bends an arm, elbow down, so that its wrist has this place and rotation. World space.
void lay_hand(Pose& pose, Joint wrist, const Vec3& position, const Quat& rotation);

/// Moves a hand `weight` of the way to a palm's place and a rotation. With `leans`, the back helps an arm that falls
/// short.
void place_palm(const Anatomy& anatomy, Pose& pose, Joint wrist, const Transform& palm, float weight,
                bool leans = true);

/// Moves an arm `weight` of the way to having its palm there, with its elbow down. With `leans`, the back helps.
void lay_palm(const Anatomy& anatomy, Pose& pose, Joint wrist, const Transform& palm, float weight, bool leans = false);

/// Moves an arm `weight` of the way to hanging at ease.
void hang_arm(Pose& pose, Joint wrist, float weight);

}  // namespace understudy

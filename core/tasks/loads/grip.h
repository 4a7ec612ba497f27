#pragma once

#include "core/physics/anatomy.h"

namespace understudy {

/// Two flat palms facing each other, as on the sides of a box.
struct Grip {
  Vec3 centre = Vec3::Zero();  ///< Between the palms. World space.
  float heading = 0;           ///< The way the holder faces, radians.
  float width = 0;             ///< Between the palms, metres.
  float tilt = 0;              ///< Radians by which the palms are tipped back, against the load's sag.
  float depth = 0;             ///< Of the load, metres.
  float tower = 0;             ///< Metres by which a stack rises above the palms. The head stays behind it.

  [[nodiscard]] Quat hand_rotation(Joint wrist) const;
  [[nodiscard]] Vec3 wrist_position(const Anatomy& anatomy, Joint wrist) const;
};

/// The middle of a hand. World space.
[[nodiscard]] Vec3 palm_of(const Anatomy& anatomy, const WorldPose& world, Joint wrist);

/// The `tilt` of the grip that a pose is in.
[[nodiscard]] float tilt_of_grip(const WorldPose& world);

/// Bends an arm, elbow down, so that its wrist has this place and rotation. World space.
void lay_hand(Pose& pose, Joint wrist, const Vec3& position, const Quat& rotation);

/// Leans the trunk back against a load in front. `burden` is from 0 to 1.
void brace(Pose& pose, float burden);

/// Moves the arms `weight` of the way into the grip. If it is too far off, the body stoops to it over planted feet.
void take_grip(const Anatomy& anatomy, Pose& pose, const Grip& grip, float weight);

}  // namespace understudy

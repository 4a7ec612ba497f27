#pragma once

#include "core/tasks/warps/arms.h"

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

/// The `tilt` of the grip that a pose is in.
[[nodiscard]] float tilt_of_grip(const WorldPose& world);

/// Leans the trunk back against a load in front. `burden` is from 0 to 1.
void brace(Pose& pose, float burden);

/// Moves the arms `weight` of the way into the grip. If it is too far off, the body stoops to it over planted feet.
void take_grip(const Anatomy& anatomy, Pose& pose, const Grip& grip, float weight);

}  // namespace understudy

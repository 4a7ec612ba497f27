#pragma once

#include <array>
#include <vector>

#include "core/motion/motion.h"

namespace understudy {

/// A foot, in terms that stay the same while it rolls from heel to ball. World space, metres and radians.
struct Sole {
  Vec2 place = Vec2::Zero();  ///< Under the ankle, were the foot rolled flat.
  float heading = 0;
  float pitch = 0;  ///< Above 0 the heel is raised, and below it the toes.
  float lift = 0;   ///< Of its lower end. It is exactly 0 while the foot is down.
};

[[nodiscard]] Sole sole_between(const Sole& a, const Sole& b, float share);

/// Left, then right.
using Soles = std::array<Sole, 2>;

[[nodiscard]] Soles soles_of(const Pose& pose);

/// A clip in the making: a body, and where its feet belong in each frame.
struct Draft {
  Motion motion;
  std::vector<Soles> soles;
  bool loops = false;  ///< The last frame is the first, moved along.
};

/// Bends the legs to the soles, and lowers the pelvis where they would not reach.
void plant_feet(Draft& draft);

/// Makes a planted draft begin and end on exactly these poses, whose feet must be its own.
void meet_ends(Draft& draft, const Pose& first, const Pose& last);

/// Adds a share of what leads from one pose to another.
void add_difference(Pose& pose, const Pose& from, const Pose& to, float share);

/// Turns a joint, and all that it carries, about the vertical.
void twist_joint(Pose& pose, Joint joint, float angle);

}  // namespace understudy

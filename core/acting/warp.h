#pragma once

#include <span>

#include "core/planner/features.h"

namespace understudy {

/// Where a joint of an action must be, and when. World space.
struct Contact {
  Joint joint = kPelvis;  ///< The pelvis, a wrist or an ankle.
  int first = 0;          ///< The frame at which it is at `place`.
  int last = 0;           ///< Until this frame it keeps the shift that took it there, or with `fixed` the place itself.
  Vec3 place = Vec3::Zero();
  int ease_in = 12;   ///< Frames over which the shift comes,
  int ease_out = 12;  ///< and goes.
  bool fixed = false;
};

/// Turned and shifted along the floor so that its pose at `frame` has this stance, on a floor at height `level`.
[[nodiscard]] Motion placed_at(Motion motion, int frame, const Stance& stance, float level = 0);

/// Bends an action to its contacts, in their order. The pelvis moves over feet that stay, and the back leans to help a
/// hand that falls short. Gives the metres by which the worst contact is still missed.
float bend_to(Motion& motion, std::span<const Contact> contacts);

/// The frames from `first` to `last`, inclusive.
[[nodiscard]] Motion excerpt(const Motion& motion, int first, int last);

}  // namespace understudy

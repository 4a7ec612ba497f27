#pragma once

#include "core/motion/motion.h"
#include "core/physics/anatomy.h"

namespace understudy {

/// Lays a hand that reaches through the floor flat on it, so that the arm can bear weight on the palm.
void lay_hands_on_floor(const Anatomy& anatomy, Pose& pose);

/// The nearest motion that the body has a chance of doing: without jitter, within the joints' ranges, neither in the
/// floor nor hovering just over it, and ballistic in flight where that changes little. Takes and gives kTrackerFps.
[[nodiscard]] Motion mended(const Anatomy& anatomy, Motion motion);

}  // namespace understudy

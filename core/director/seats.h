#pragma once

#include <span>
#include <vector>

#include "core/motion/motion.h"
#include "core/physics/anatomy.h"
#include "core/scene/prop.h"

namespace understudy {

/// A stool that stands in for one that a motion was recorded on.
struct Seat {
  Prop prop;
  int sat = 0;    ///< The frame in which it is first sat on.
  int first = 0;  ///< It is there from this frame to `last`: throughout, unless the motion walks through its place.
  int last = 0;
};

/// A stool for each place where a motion at kTakeFps rests with its weight behind its feet and nothing else on the
/// floor.
[[nodiscard]] std::vector<Seat> seats_under(const Anatomy& anatomy, const Motion& motion);

[[nodiscard]] std::vector<Prop> seats_at(std::span<const Seat> seats, int frame);

}  // namespace understudy

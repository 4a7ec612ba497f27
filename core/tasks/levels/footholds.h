#pragma once

#include "core/scene/flights.h"
#include "core/tasks/levels/stride.h"

namespace understudy {

inline constexpr float kWidestHurdle = 0.36F;  ///< Metres that one stride spans.

/// Unbroken ground along a flight, and the steps at its ends: positive where the ground beyond is higher.
struct GroundRun {
  float first = 0;
  float last = 0;
  float behind = 0;
  float ahead = 0;
};

[[nodiscard]] std::vector<GroundRun> runs_along(const Relief& relief, const Vec2& from, const Vec2& way, float length);

/// One flight, and how it is taken.
struct Crossing {
  Flight flight;
  std::string style;
  std::optional<Footprint> hurdle;  ///< The outline of something on it to step over.
  bool onward = false;              ///< The actor walks on from its end.
  bool marks = false;               ///< Getting both feet there is the step's moment.
};

/// Gives a stride its footfalls, from where the foot that stays now stands.
void place_footfalls(Stride& stride, const Crossing& crossing, const Footfall& stays);

}  // namespace understudy

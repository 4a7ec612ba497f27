#pragma once

#include <algorithm>
#include <span>

#include "core/physics/body_state.h"

namespace understudy {

inline constexpr int kTrackerFps = 30;

/// The motion that the tracker follows, at kTrackerFps, from the present frame on.
struct Reference {
  std::span<const BodyState> states;  ///< Never empty.
  Transform placement;                ///< Turns about +Y and shifts the states into the world.

  /// The state that many frames on, or the last one.
  [[nodiscard]] const BodyState& ahead(int frames) const {
    return states[std::min(static_cast<std::size_t>(frames), states.size() - 1)];
  }
};

/// The mean distance between the body's joints and the reference's present ones, metres.
[[nodiscard]] inline float tracking_error(const BodyState& body, const Reference& reference) {
  float sum = 0;
  for (int joint = 0; joint < kJointCount; ++joint) {
    sum +=
        (reference.placement.to_world(reference.ahead(0).world.positions[joint]) - body.world.positions[joint]).norm();
  }
  return sum / kJointCount;
}

}  // namespace understudy

#pragma once

#include "core/planner/planner.h"
#include "core/refine/request.h"

namespace understudy {

inline constexpr int kJoinFrames = 12;  ///< Of a take: those before a fixed end, over which it is faded to the draft.

/// The part of a request that is sampled and simulated in one go. Frames are the take's.
struct Passage {
  const RefineRequest* request = nullptr;
  const Take* so_far = nullptr;  ///< The new take, whose last frame is the passage's first.
  int first = 0;
  int last = 0;
  int horizon = 0;  ///< It is planned up to here, so that it ends ready for what follows.

  [[nodiscard]] const Take& draft() const { return *request->draft; }
  [[nodiscard]] bool ends_fixed() const { return request->fixed_end && last == request->stretch.last; }
  [[nodiscard]] float seconds_to(int frame) const { return static_cast<float>(frame - first) / kTakeFps; }
  /// The last half second before it.
  [[nodiscard]] Motion past() const;
};

/// Where joints must be, timed from the passage's start.
struct Pins {
  std::vector<Target> keys;
  std::vector<Target> waypoints;  ///< Of the pelvis over the floor: along a path, and at a fixed end.
  std::vector<PoseKey> poses;
};

[[nodiscard]] Pins pins_of(const Passage& passage);

/// The passage that follows `so_far`. Long stretches are cut into several, so that time and memory grow evenly.
[[nodiscard]] Passage next_passage(const RefineRequest& request, const Take& so_far);

/// From where a motion has a target's joint to the target.
[[nodiscard]] Vec3 miss_of(const Motion& motion, const Target& target);

}  // namespace understudy

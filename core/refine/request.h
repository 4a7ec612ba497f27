#pragma once

#include <string>
#include <vector>

#include "core/take/take.h"

namespace understudy {

/// Frames of a take after `first`, up to `last`, that are refined as one.
struct Stretch {
  int first = 0;
  int last = 0;
  bool task = false;  ///< The actor is dealing with a prop or a point, rather than acting or walking.
};

/// The parts of a range that can be refined. Strikes, carrying and falls from a push are left out: they answer to
/// free props from moment to moment, which a plan made ahead cannot.
[[nodiscard]] std::vector<Stretch> stretches_of(const Take& take, int first, int last);

[[nodiscard]] inline int key_frame(float seconds) { return static_cast<int>(std::lround(seconds * kTakeFps)); }
[[nodiscard]] inline int key_frame(const Key& key) { return key_frame(key.at); }

/// The keys of the take's scene within a stretch, in order of time. One that is held is repeated over its time.
[[nodiscard]] std::vector<Key> keys_in(const Take& take, const Stretch& stretch);
[[nodiscard]] std::vector<PoseKey> poses_in(const Take& take, const Stretch& stretch);

/// Where the pelvis should be over the floor in one frame, and what the actor should be doing.
struct Mark {
  Vec2 place = Vec2::Zero();
  float heading = 0;
  bool firm = false;  ///< The place is asked for. Otherwise it is only a guess at a good way to the keys.
  std::string prompt;
  std::optional<float> seconds_in{};  ///< Since the step began, if it is an act and the prompt is its own.
};

/// What a new performance of a stretch must do.
struct RefineRequest {
  const Take* draft = nullptr;
  Stretch stretch;
  bool fixed_end = false;        ///< It must end as the draft does.
  bool near_draft = false;       ///< The keys only touch the draft up, so the motion away from them should stay.
  std::vector<Key> keys;         ///< In order of time, each drawn in to where a body could get.
  std::vector<Mark> trajectory;  ///< From the stretch's first frame to its last.
  std::vector<PoseKey> poses{};

  [[nodiscard]] const Mark& mark(int frame) const { return trajectory[std::min(frame, stretch.last) - stretch.first]; }
};

/// `path` may be empty. With `ambition` below 1, each key is met only that share of the way from the draft.
[[nodiscard]] RefineRequest request_for(const Take& draft, const Stretch& stretch, bool fixed_end,
                                        std::span<const Vec2> path, float ambition);

}  // namespace understudy

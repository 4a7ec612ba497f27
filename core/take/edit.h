#pragma once

#include "core/take/take.h"

namespace understudy {

inline constexpr int kShortestLoop = 8;  ///< Frames.

/// Drops every frame after `last`, so that the take can go on differently from there. The rest stays bit for bit.
void truncate(Take& take, int last);

[[nodiscard]] inline bool is_assisted(const FrameFacts& facts) {
  return !facts.assist_force.isZero(0) || !facts.assist_torque.isZero(0);
}

/// The half second of a take that ends with `frame`: what the planner and the body need to go on from there.
[[nodiscard]] Motion recent_past(const Motion& motion, int frame);
[[nodiscard]] inline Motion recent_past(const Take& take, int frame) { return recent_past(take.motion, frame); }

/// Frames `first` to `last`, inclusive, as a take of their own. Throws InputError if they are not in the take.
[[nodiscard]] Take trimmed(const Take& take, int first, int last);

/// Like trimmed(), but the last frame repeats the first's pose and speed, moved along by the ground that the range
/// covers. Planted feet stay planted. Throws InputError if the range is shorter than kShortestLoop.
[[nodiscard]] Take looped(const Take& take, int first, int last);

/// The take at kTakeFps. One at another rate is an imported motion, so only that and its name are kept.
[[nodiscard]] Take at_take_rate(Take take);

/// A moving mean over `reach` points on each side, which passes through both ends. `reach` is less than their number.
[[nodiscard]] std::vector<Vec3> without_sway(const std::vector<Vec3>& path, int reach);

/// The take with the actor's travel over the floor taken out, as on a treadmill. Sway and turns remain, props slide
/// past, and a loop stays seamless.
[[nodiscard]] Take in_place(const Take& take);

}  // namespace understudy

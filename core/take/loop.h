#pragma once

#include "core/take/take.h"

namespace understudy {

/// Whether the last pose repeats the first, as after looped() or cycled().
[[nodiscard]] bool is_loop(const Motion& motion);

/// Like looped(), but soles that hover or creep while they bear weight are pinned to the floor.
[[nodiscard]] Take looped_and_pinned(const Take& take, int first, int last);

/// The best whole cycle within frames `first` to `last`, as a seamless loop. It starts at the origin and travels along
/// +Z, or faces +Z if it stays put. Throws InputError if the range is shorter than kShortestLoop.
/// `notices` is told if the range holds no gait.
[[nodiscard]] Take cycled(const Take& take, int first, int last, std::vector<std::string>* notices = nullptr);

/// Frames `first` to `last`, followed by the way back into the first of them, so that an engine can play a one-off
/// action from its idle and return to it. `notices` is told what could not be brought back.
[[nodiscard]] Take ended_as_begun(const Take& take, int first, int last, std::vector<std::string>* notices = nullptr);

}  // namespace understudy

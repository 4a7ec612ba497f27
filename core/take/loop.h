#pragma once

#include "core/take/take.h"

namespace understudy {

/// Whether the last pose repeats the first, as after looped() or cycled().
[[nodiscard]] bool is_loop(const Motion& motion);

/// Like looped(), but soles that hover or creep while they bear weight are pinned to the floor.
[[nodiscard]] Take looped_and_pinned(const Take& take, int first, int last);

/// The best whole cycle within frames `first` to `last`, as a seamless loop. It starts at the origin and travels along
/// +Z, or faces +Z if it stays put. Throws InputError if the range is shorter than kShortestLoop.
[[nodiscard]] Take cycled(const Take& take, int first, int last);

}  // namespace understudy

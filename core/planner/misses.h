#pragma once

#include <span>

#include "core/planner/targets.h"

namespace understudy {

inline constexpr int kMissColumns = 6 * kTargetJoints.size() + 2;

/// Whether the example leads the legs toward a target, and so may have to be bent to meet it.
[[nodiscard]] bool needs_bending(const Example& example, std::span<const Target> targets);

/// By how much the example, played as it is from `now`, would miss the targets. One row for each token of the plan:
/// for each of kTargetJoints and then the heading, the miss of the targets that are near in time, and the rate that
/// would make up the next one. Where the example is hidden, the body is taken to go on as `prefix` ends.
[[nodiscard]] Matrix encode_misses(const Matrix& prefix, const Example& example, std::span<const Target> targets,
                                   const Stance& now);

}  // namespace understudy

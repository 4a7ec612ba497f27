#pragma once

#include <array>
#include <span>

#include "core/planner/features.h"
#include "core/planner/planner.h"

namespace understudy {

/// The joints whose targets the denoiser reads.
inline constexpr std::array kTargetJoints = {kPelvis, kHead, kLeftWrist, kRightWrist, kLeftAnkle, kRightAnkle};

inline constexpr int kFramesPerToken = 6;
inline constexpr int kPlanTokens = kPlanFrames / kFramesPerToken;
inline constexpr int kPositionColumns = 10;
inline constexpr int kHeadingColumns = 6;
inline constexpr int kTargetColumns = kPositionColumns * kTargetJoints.size() + kHeadingColumns;

/// The planned frame nearest a target's time, from 1 to kPlanFrames.
[[nodiscard]] int target_frame(const Target& target);

/// One row for each token of the plan, holding the targets that fall within its frames, as seen from `now`.
/// Of two targets for one joint in one token, the later in the list counts. Other joints' positions are left out.
[[nodiscard]] Matrix encode_targets(std::span<const Target> targets, const Stance& now);

}  // namespace understudy

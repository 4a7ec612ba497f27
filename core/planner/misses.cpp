#include "core/planner/misses.h"

#include <algorithm>

#include "core/planner/knots.h"

namespace understudy {
namespace {

constexpr float kNearMissFrames = 24;    // Within which a token is told of a miss.
constexpr float kLargestMiss = 0.4F;     // Metres or radians: more than a pose can make up.
constexpr float kFastestMending = 2;     // Metres or radians a second.
constexpr float kMissGain = 6;           // Columns' units for a metre or a radian.
constexpr float kMendingGain = 3;        // And for either a second.
constexpr float kMendingPadding = 0.2F;  // Seconds, so that the rate for a target that is almost due stays bounded.

struct TokenMiss {
  Vec3 near = Vec3::Zero();
  Vec3 rate = Vec3::Zero();
};

TokenMiss miss_at(const Knots& misses, int token) {
  const int first = token * kFramesPerToken + 1;
  const float middle = static_cast<float>(first) + 0.5F * (kFramesPerToken - 1);
  TokenMiss out;
  float total = 0;
  for (const auto& [frame, miss] : misses) {
    const float nearness = std::max(0.F, 1 - std::abs(static_cast<float>(frame) - middle) / kNearMissFrames);
    out.near += nearness * kMissGain * capped(miss, kLargestMiss);
    total += nearness;
  }
  out.near /= std::max(1.F, total);
  if (const auto next = misses.lower_bound(first); next != misses.end()) {
    const bool is_first = next == misses.begin();
    const int frames = next->first - (is_first ? 0 : std::prev(next)->first);
    const Vec3 left = is_first ? next->second : Vec3(next->second - std::prev(next)->second);
    out.rate = kMendingGain * capped(left / (static_cast<float>(frames) / kPlanFps + kMendingPadding), kFastestMending);
  }
  return out;
}

}  // namespace

bool needs_bending(const Example& example, std::span<const Target> targets) {
  return !example.empty() && !targets.empty() && example.mask.col(kLegsPart).tail(kPlanFrames).maxCoeff() > 0;
}

Matrix encode_misses(const Matrix& prefix, const Example& example, std::span<const Target> targets, const Stance& now) {
  const Matrix going_on = prefix.bottomRows(1).replicate(kWindowFrames, 1);
  const Matrix played = from_now((mask_by_column(example.mask).array() > 0).select(example.frames, going_on));
  const std::vector<Stance> stances = decode_stances(played, now);

  std::array<Knots, kTargetJoints.size()> positions;
  Knots headings;
  for (const Target& target : targets) {
    const int frame = target_frame(target);
    if (target.heading) headings[frame] = Vec3(wrapped(*target.heading - stances[frame].heading), 0, 0);
    const auto* slot = std::ranges::find(kTargetJoints, target.joint);
    if (!target.position || slot == kTargetJoints.end()) continue;
    const Pose pose = decode_pose(played.row(frame).data(), stances[frame]);
    Vec3 miss = *target.position - forward_kinematics(pose).positions[target.joint];
    if (target.any_height) miss.y() = 0;
    positions.at(slot - kTargetJoints.begin())[frame] = miss;
  }

  Matrix rows(kPlanTokens, kMissColumns);
  for (int token = 0; token < kPlanTokens; ++token) {
    // Frames are written in their own heading, and so are the misses that they should make up.
    const Quat to_own = yaw(-stances[token * kFramesPerToken + kFramesPerToken / 2].heading);
    for (int slot = 0; slot < std::ssize(positions); ++slot) {
      const TokenMiss miss = miss_at(positions.at(slot), token);
      rows.row(token).segment<6>(6L * slot) << (to_own * miss.near).transpose(), (to_own * miss.rate).transpose();
    }
    const TokenMiss turn = miss_at(headings, token);
    rows.row(token).tail<2>() << turn.near.x(), turn.rate.x();
  }
  return rows;
}

}  // namespace understudy

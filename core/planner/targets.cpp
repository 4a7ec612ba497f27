#include "core/planner/targets.h"

#include <algorithm>

namespace understudy {
namespace {

constexpr float kFastestTravel = 4;  // Metres a second; a target further off is drawn in to what training has seen.

}  // namespace

int target_frame(const Target& target) {
  return std::clamp(static_cast<int>(std::lround(target.seconds * kPlanFps)), 1, kPlanFrames);
}

Matrix encode_targets(std::span<const Target> targets, const Stance& now) {
  Matrix rows = Matrix::Zero(kPlanTokens, kTargetColumns);
  for (const Target& target : targets) {
    const int frame = target_frame(target);
    auto row = rows.row((frame - 1) / kFramesPerToken);
    const float phase = static_cast<float>((frame - 1) % kFramesPerToken) / 2.5F - 1;
    // Padded, so that the rate needed to reach a target that is almost due stays bounded.
    const float seconds = static_cast<float>(frame) / kPlanFps + 0.25F;

    const auto* slot = std::ranges::find(kTargetJoints, target.joint);
    if (target.position && slot != kTargetJoints.end()) {
      const Vec3 local = now.transform().to_local(*target.position);
      const Vec2 way = on_floor(local) * std::min(1.F, kFastestTravel * seconds / (on_floor(local).norm() + 1e-6F));
      const float height = target.any_height ? 0 : 3 * (std::clamp(local.y(), 0.F, 2.5F) - 0.9F);
      row.segment<kPositionColumns>(kPositionColumns * (slot - kTargetJoints.begin())) << 1, phase,
          target.any_height ? 0 : 1, height, way.x(), way.y(), 2 * way.x() / seconds, 2 * way.y() / seconds,
          std::tanh(3 * way.x()), std::tanh(3 * way.y());
    }
    if (target.heading) {
      const float turn = wrapped(*target.heading - now.heading);
      row.tail<kHeadingColumns>() << 1, phase, turn, 1.5F * turn / seconds, std::tanh(3 * turn), 1 - std::cos(turn);
    }
  }
  return rows;
}

}  // namespace understudy

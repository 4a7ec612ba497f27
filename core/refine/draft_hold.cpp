#include "core/refine/draft_hold.h"

#include <algorithm>

#include "core/planner/targets.h"

namespace understudy {

DraftHold::DraftHold(const Passage& passage, int frames)
    : drafted_{kPlanFps, {}}, held_(frames + 1), near_draft_(passage.request->near_draft) {
  constexpr float kFreed = 0.5F;  // Seconds on each side of a key.
  constexpr float kFade = 0.4F;
  const double began = static_cast<double>(passage.first) / kTakeFps;
  for (int frame = 0; frame <= frames; ++frame) {
    const float seconds = static_cast<float>(frame) / kPlanFps;
    drafted_.poses.push_back(sample(passage.draft().motion, began + seconds));
    float held = near_draft_ ? 1 : 0;
    for (const Key& key : passage.request->keys) {
      held = std::min(held, smoothstep((static_cast<float>(std::abs(began + seconds - key.at)) - kFreed) / kFade));
    }
    const float ending = smoothstep(1 + (seconds - passage.seconds_to(passage.last - kJoinFrames)) / kFade);
    if (passage.ends_fixed()) held = std::max(held, ending);
    held_[frame] = began + seconds <= passage.draft().motion.seconds() ? held : 0;
  }
  features_ = encode_features(drafted_, detect_contacts(drafted_));
}

void DraftHold::inpaint(Matrix& track) const {
  auto rows = track.bottomRows(features_.rows());
  rows += held_.asDiagonal() * (features_ - rows);
}

void DraftHold::add_to(Reward& reward) const {
  constexpr int kGoalSpacing = 4;       // Frames.
  constexpr float kHeldWeight = 0.04F;  // Beside a key's 1.
  constexpr float kResting = 0.2F;      // Metres from the pelvis to a prop under it.
  for (int frame = 1; frame < drafted_.frames(); ++frame) {
    const WorldPose world = forward_kinematics(drafted_.poses[frame]);
    if (near_draft_ && reward.props != nullptr) {
      const auto [distance, outward] = (*reward.props)(world.positions[kPelvis]);
      if (distance < kResting && outward.y() > 0.5F) reward.rests.push_back({frame, distance});
    }
    if (frame % kGoalSpacing != 0 || held_[frame] < 1) continue;
    for (const Joint joint : kTargetJoints) {
      reward.goals.push_back({frame, joint, world.positions[joint], false, kHeldWeight});
    }
  }
}

}  // namespace understudy

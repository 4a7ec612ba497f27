#include "core/tasks/dip.h"

#include <algorithm>

#include "core/planner/example.h"
#include "core/tasks/planted.h"

namespace understudy {

Dip::Dip(const Anatomy& anatomy, Motion motion, Joint leading) : anatomy_(&anatomy), motion_(std::move(motion)) {
  constexpr float kUpright = 0.02F;  // Shares of the whole way.
  constexpr float kAtBottom = 0.97F;
  const Vec3 upright = forward_kinematics(standing_pose()).positions[leading];
  for (Pose& pose : motion_.poses) {
    pose = centred(anatomy, moved(pose, -heading_of(pose), Vec3::Zero()));
    extents_.push_back((forward_kinematics(pose).positions[leading] - upright).norm());
  }
  const auto peak = std::ranges::max_element(extents_);
  const float most = *peak;
  const float before = *std::min_element(extents_.begin(), peak + 1);
  const float after = *std::min_element(peak, extents_.end());
  const int bottom = static_cast<int>(peak - extents_.begin());
  for (int frame = 0; frame < motion_.frames(); ++frame) {
    const float least = frame < bottom ? before : after;
    extents_[frame] = (extents_[frame] - least) / std::max(most - least, 1e-3F);
  }
  const auto passing = [&](int way, float extent) {
    int frame = bottom;
    while (frame + way >= 0 && frame + way < motion_.frames() && extents_[frame] > extent) frame += way;
    return static_cast<float>(frame) / motion_.fps;
  };
  own_ = {passing(-1, kUpright), passing(-1, kAtBottom), passing(1, kAtBottom), passing(1, kUpright)};
}

float Dip::own_time(float seconds, const Times& times) const {
  const auto between = [seconds](float from, float to, float own_from, float own_to) {
    return std::lerp(own_from, own_to, std::clamp((seconds - from) / std::max(to - from, 1e-3F), 0.F, 1.F));
  };
  if (seconds < times.down) return between(times.start, times.down, own_.start, own_.down);
  if (seconds < times.back) return between(times.down, times.back, own_.down, own_.back);
  return between(times.back, times.end, own_.back, own_.end);
}

Pose Dip::at(float seconds, const Times& times, float depth) const {
  static const Pose upright = standing_pose();
  const Pose own = sample(motion_, own_time(seconds, times));
  Pose pose = blend(upright, own, std::min(depth, 1.F));
  for (int joint = 0; joint < kJointCount; ++joint) {
    if (part_of_joint(joint) >= kLeftArmPart) pose.rotations[joint] = own.rotations[joint];
  }
  if (depth > 1) {
    const WorldPose feet = forward_kinematics(pose);
    pose.root.y() -= (depth - 1) * extent(seconds, times);
    stand_as(pose, feet);
  }
  return centred(*anatomy_, pose);
}

float Dip::extent(float seconds, const Times& times) const {
  constexpr float kMargin = 0.04F;  // At each end, so that it is whole throughout the stay at the bottom.
  const float frame = own_time(seconds, times) * motion_.fps;
  const int before = std::min(static_cast<int>(frame), motion_.frames() - 1);
  const float extent = std::lerp(extents_[before], extents_[std::min(before + 1, motion_.frames() - 1)],
                                 frame - static_cast<float>(before));
  return std::clamp((extent - kMargin / 2) / (1 - 2 * kMargin), 0.F, 1.F);
}

float Dip::depth_for(Joint one, Joint other, const Vec3& point, float reach) const {
  constexpr float kFinest = 0.05F;
  constexpr float kLowestPelvis = 0.42F;  // Metres.
  constexpr int kShallowest = 3;
  float best = 0;
  float least = std::numeric_limits<float>::max();
  for (int i = kShallowest; kFinest * static_cast<float>(i) <= kDeepest && least > reach; ++i) {
    const WorldPose world = forward_kinematics(bottom(kFinest * static_cast<float>(i)));
    const float distance = ((world.positions[one] + world.positions[other]) / 2 - point).norm();
    if (kFinest * static_cast<float>(i) > 1 && world.positions[kPelvis].y() < kLowestPelvis) break;
    if (distance < least) std::tie(least, best) = std::pair(distance, kFinest * static_cast<float>(i));
  }
  return best;
}

}  // namespace understudy

#include "core/acting/seating.h"

#include <algorithm>

namespace understudy {

Sitting sitting_of(const Motion& motion) {
  constexpr float kLanded = 0.025F;  // Metres above where the pelvis ends.
  constexpr float kSunk = 0.05F;     // Below where it starts.
  constexpr float kStirred = 0.1F;
  const auto height = [&motion](int frame) { return motion.poses[frame].root.y(); };
  Sitting out;
  while (height(out.touches) > motion.poses.back().root.y() + kLanded) ++out.touches;
  out.descends = out.touches;
  while (out.descends > 0 && height(out.descends) < height(0) - kSunk) --out.descends;
  const WorldPose first = forward_kinematics(motion.poses.front());
  const WorldPose seated = forward_kinematics(motion.poses[out.touches]);
  for (; out.stirs < out.descends; ++out.stirs) {
    const WorldPose world = forward_kinematics(motion.poses[out.stirs + 1]);
    const auto stirred = [&](Joint joint) {
      return (world.positions[joint] - first.positions[joint]).norm() > kStirred;
    };
    if (std::ranges::any_of(std::array{kPelvis, kLeftAnkle, kRightAnkle}, stirred)) break;
  }
  for (const Joint ankle : {kLeftAnkle, kRightAnkle})
    out.steps += (seated.positions[ankle] - first.positions[ankle]).norm();
  return out;
}

float heel_room(const Pose& pose) {
  const WorldPose world = forward_kinematics(pose);
  const auto ahead = [&](Joint ankle) {
    return on_floor(world.positions[ankle] - pose.root).dot(facing(heading_of(pose)));
  };
  return std::min(ahead(kLeftAnkle), ahead(kRightAnkle));
}

}  // namespace understudy

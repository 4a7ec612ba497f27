#include "core/acting/traits.h"

#include <algorithm>

#include "core/motion/footlock.h"
#include "core/motion/postures.h"

namespace understudy {

int run_up_of(const Motion& motion) {
  constexpr float kUnderWay = 1;      // m/s.
  constexpr float kTakenOff = 0.16F;  // Metres under both feet: more than in any stride.
  constexpr int kGathering = 7;       // Frames before a leap or a dive that belong to it.
  int end = 1;
  for (; end < motion.frames() - 1; ++end) {
    const WorldPose world = forward_kinematics(motion.poses[end]);
    const bool kicks = std::max(world.positions[kLeftAnkle].y(), world.positions[kRightAnkle].y()) > 0.8F;
    if (clearance_of(world) > kTakenOff || world.positions[kHead].y() < 1.1F || kicks) break;
  }
  if (end >= motion.frames() - 1) end = motion.frames() * 3 / 4;
  end = std::max(1, end - kGathering);
  if (end >= motion.frames()) return 0;
  const Vec2 velocity = on_floor(motion.poses[end].root - motion.poses[end - 1].root) * motion.fps;
  return velocity.dot(facing(heading_of(motion.poses[end]))) > kUnderWay ? end : 0;
}

bool is_low(const Pose& pose) { return !is_on_feet(forward_kinematics(pose), 0); }

float clearance_of(const WorldPose& world) {
  return std::ranges::min(sole_points(world), {}, [](const Vec3& point) { return point.y(); }).y();
}

float reach_of(const WorldPose& world, Joint wrist) {
  static const WorldPose rest = forward_kinematics(standing_pose());
  const auto seen = [wrist](const WorldPose& body) -> Vec3 {
    return body.rotations[kSpine3].conjugate() * (body.positions[wrist] - body.positions[kSpine3]);
  };
  return (seen(world) - seen(rest)).norm();
}

Traits traits_of(const Motion& motion) {
  Traits traits;
  const Pose& first = motion.poses.front();
  const WorldPose start = forward_kinematics(first);
  std::array<float, 2> reaches{};
  for (int frame = 0; frame < motion.frames(); ++frame) {
    const Pose& pose = motion.poses[frame];
    const Pose& before = motion.poses[std::max(frame - 1, 0)];
    const WorldPose world = forward_kinematics(pose);
    traits.velocity += on_floor(yaw(-heading_of(pose)) * (pose.root - before.root));
    traits.turn += wrapped(heading_of(pose) - heading_of(before));
    traits.flight = std::max(traits.flight, clearance_of(world));
    const float higher = world.positions[kLeftAnkle].y() - world.positions[kRightAnkle].y();
    if (std::abs(higher) > traits.lift) traits.foot = higher > 0 ? kLeftAnkle : kRightAnkle;
    traits.lift = std::max(traits.lift, std::abs(higher));
    const float dip = first.root.y() - pose.root.y();
    traits.dip = std::max(traits.dip, dip);
    traits.bend = std::max(traits.bend, start.positions[kHead].y() - world.positions[kHead].y() - dip);
    traits.grounded = traits.grounded || pose.root.y() < 0.28F || world.positions[kHead].y() < 0.55F;
    for (const int side : {0, 1}) {
      const auto wrist = static_cast<Joint>(kLeftWrist + side);
      // A hand that strikes from a guard is told by how far it moves.
      const float moved = ((world.positions[wrist] - pose.root) - (start.positions[wrist] - first.root)).norm();
      reaches.at(side) = std::max(reaches.at(side), (reach_of(world, wrist) + moved) / 2);
    }
  }
  traits.velocity /= static_cast<float>(std::max(motion.seconds(), 0.1));
  traits.shift = on_floor(yaw(-heading_of(first)) * (motion.poses.back().root - first.root));
  traits.hand = reaches[0] > reaches[1] ? kLeftWrist : kRightWrist;
  std::tie(traits.other_reach, traits.reach) = std::minmax(reaches[0], reaches[1]);
  return traits;
}

}  // namespace understudy

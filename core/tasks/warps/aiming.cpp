#include "core/tasks/warps/aiming.h"

#include <algorithm>

namespace understudy {
namespace {

/// Radians to the left and downward, from a frame's forward axis to a direction.
Vec2 bearing_in(const Quat& frame, const Vec3& direction) {
  const Vec3 local = frame.conjugate() * direction;
  return {heading_of(on_floor(local)), std::atan2(-local.y(), on_floor(local).norm())};
}

/// 1 for what is in front, fading to 0 for what is right behind, where the head would flip from side to side.
float in_view(float turn) { return smoothstep((radians(160) - std::abs(turn)) / radians(40)); }

}  // namespace

void turn_head(Pose& pose, const Vec3& point, float weight) {
  constexpr float kBackShare = 0.3F;
  constexpr float kNeckTurn = radians(74);
  constexpr float kNeckNod = radians(60);
  Pose turned = pose;
  WorldPose world = forward_kinematics(turned);
  const float turn = bearing_in(world.rotations[kPelvis], point - world.positions[kHead]).x();
  const float twist = kBackShare * std::clamp(turn, -kFarthestGaze, kFarthestGaze);
  for (const Joint joint : {kSpine2, kSpine3}) {
    const Quat& own = turned.rotations[joint];
    turned.rotations[joint] = yaw(twist / 2 - heading_of(own)) * own;
  }
  for (int pass = 0; pass < 2; ++pass) {
    world = forward_kinematics(turned);
    const Vec2 bearing = bearing_in(world.rotations[kSpine3], point - world.positions[kHead]);
    const Quat whole = yaw(std::clamp(bearing.x(), -kNeckTurn, kNeckTurn)) *
                       from_rotation_vector(Vec3(std::clamp(bearing.y(), -kNeckNod, kNeckNod), 0, 0));
    turned.rotations[kNeck] = turned.rotations[kHead] = Quat::Identity().slerp(0.5F, whole);
  }
  pose = blend(pose, turned, weight * in_view(turn));
}

void point_arm(Pose& pose, Joint wrist, const Vec3& point, float weight) {
  constexpr float kElbowBend = 0.2F;      // Radians.
  constexpr float kAcross = radians(35);  // Past straight ahead, over the chest.
  constexpr float kBack = radians(120);
  const float side = wrist == kLeftWrist ? 1 : -1;
  const int elbow = kParent[wrist];
  const int shoulder = kParent[elbow];
  Pose pointing = pose;
  pointing.rotations[kParent[shoulder]] = Quat::Identity();
  const WorldPose world = forward_kinematics(pointing);
  const Vec2 bearing = bearing_in(world.rotations[kSpine3], point - world.positions[shoulder]);
  const float turn = side * std::clamp(side * bearing.x(), -kAcross, kBack);
  pointing.rotations[shoulder] =
      yaw(turn) * from_rotation_vector(Vec3(bearing.y(), 0, 0)) * yaw(-side * (kPi - kElbowBend) / 2);
  pointing.rotations[elbow] = yaw(-side * kElbowBend);
  pointing.rotations[wrist] = yaw(side * kElbowBend / 2);
  pose = blend(pose, pointing, weight * in_view(bearing.x()));
}

}  // namespace understudy

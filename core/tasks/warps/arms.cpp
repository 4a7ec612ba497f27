#include "core/tasks/warps/arms.h"

#include <algorithm>

#include "core/acting/warp.h"
#include "core/motion/ik.h"

namespace understudy {
namespace {

/// Raises the elbow outward by as little as lets the wrist bend as it has to.
void ease_wrist(Pose& pose, Joint wrist) {
  constexpr int kNotches = 12;
  constexpr float kNotch = radians(8);
  constexpr float kEasySideways = radians(38);
  constexpr float kEasyBend = radians(55);
  constexpr float kBendCost = 0.4F;     // Against that of bending sideways.
  constexpr float kSwivelCost = 0.08F;  // For a radian of raising the elbow.
  const WorldPose world = forward_kinematics(pose);
  const Joint shoulder = shoulder_of(wrist);
  const Vec3 axis = leftness(wrist) * (world.positions[wrist] - world.positions[shoulder]).normalized();
  const Vec3 forearm = (world.positions[wrist] - world.positions[kParent[wrist]]).normalized();
  std::array<float, kNotches> strains{};
  for (int i = 0; i < kNotches; ++i) {
    const float swivel = kNotch * static_cast<float>(i);
    const Vec3 seen = world.rotations[wrist].conjugate() * (from_rotation_vector(swivel * axis) * forearm);
    const float sideways = std::max(0.F, std::asin(std::min(1.F, std::abs(seen.z()))) - kEasySideways);
    const float bend = std::max(0.F, std::atan2(std::abs(seen.y()), leftness(wrist) * seen.x()) - kEasyBend);
    strains[i] = sideways * sideways + kBendCost * bend * bend + kSwivelCost * swivel;
  }
  // A soft minimum, so that the elbow does not jump from notch to notch.
  float swivel = 0;
  float sum = 0;
  for (int i = 0; i < kNotches; ++i) {
    const float weight = std::exp(80 * (std::ranges::min(strains) - strains[i]));
    swivel += weight * kNotch * static_cast<float>(i);
    sum += weight;
  }
  set_world_rotation(pose, shoulder, from_rotation_vector(swivel / sum * axis) * world.rotations[shoulder]);
  set_world_rotation(pose, wrist, world.rotations[wrist]);
}

}  // namespace

Vec3 palm_of(const Anatomy& anatomy, const WorldPose& world, Joint wrist) {
  return world.positions[wrist] + world.rotations[wrist] * anatomy.links[wrist].centre;
}

void lay_hand(Pose& pose, Joint wrist, const Vec3& position, const Quat& rotation) {
  constexpr float kArmDown = 0.95F;  // Radians, of the pose that the arm is solved from.
  constexpr float kElbowBent = 1.2F;
  const float side = wrist == kLeftWrist ? 1 : -1;
  const int elbow = kParent[wrist];
  pose.rotations[kParent[elbow]] = from_rotation_vector(Vec3(0, 0, -side * kArmDown));
  pose.rotations[elbow] = yaw(-side * kElbowBent);
  solve_limb(pose, wrist, position);
  set_world_rotation(pose, wrist, rotation);
}

void place_palm(const Anatomy& anatomy, Pose& pose, Joint wrist, const Transform& palm, float weight, bool leans) {
  if (weight <= 0) return;
  const WorldPose world = forward_kinematics(pose);
  const Vec3 goal = palm.position - palm.rotation * anatomy.links[wrist].centre;
  const Contact contact{wrist, 0, 0, world.positions[wrist] + weight * (goal - world.positions[wrist])};
  if (leans) {
    Motion one{kPlanFps, {pose}};
    bend_to(one, {&contact, 1});
    pose = one.poses.front();
  } else {
    solve_limb(pose, wrist, contact.place);
  }
  set_world_rotation(pose, wrist, world.rotations[wrist].slerp(weight, palm.rotation));
}

void lay_palm(const Anatomy& anatomy, Pose& pose, Joint wrist, const Transform& palm, float weight, bool leans) {
  constexpr float kArmDown = radians(72);
  if (weight <= 0) return;
  Pose laid = pose;
  hang_arm(laid, wrist, 1);
  laid.rotations[shoulder_of(wrist)] = from_rotation_vector({0, 0, -leftness(wrist) * kArmDown});
  laid.rotations[kParent[wrist]] = yaw(-leftness(wrist) * kPi / 2);
  const auto other = static_cast<Joint>(kMirror[wrist]);
  const Quat others = leans ? forward_kinematics(pose).rotations[other] : Quat::Identity();
  place_palm(anatomy, laid, wrist, palm, 1, leans);
  ease_wrist(laid, wrist);
  // The lean is not to tip what the other hand holds.
  if (leans) set_world_rotation(laid, other, others);
  pose = blend(pose, laid, weight);
}

void hang_arm(Pose& pose, Joint wrist, float weight) {
  static const Pose easy = standing_pose();
  for (int joint = wrist; joint != kSpine3; joint = kParent[joint])
    pose.rotations[joint] = pose.rotations[joint].slerp(weight, easy.rotations[joint]);
}

}  // namespace understudy

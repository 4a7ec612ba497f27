#include "core/acting/demeanour.h"

#include <algorithm>

#include "core/motion/ik.h"
#include "core/planner/knots.h"

namespace understudy {
namespace {

Pose mean_pose(const Line& gait) {
  Matrix mean = gait.cycle.colwise().mean();
  normalise_axes(mean);
  const Pose pose = decode_pose(mean.data(), {});
  return blend(pose, mirrored(pose), 0.5F);
}

float mean_pace(const Line& gait) { return velocity_of(gait.cycle.colwise().mean()).norm(); }

Vec3 turn_between(const Quat& from, const Quat& to) { return rotation_vector(to * from.conjugate()); }

}  // namespace

Demeanour demeanour_between(const Line& plain, const Line& styled) {
  constexpr float kMostTrunkTurn = 0.25F;  // Radians, of each joint.
  constexpr float kMostArmTurn = 0.35F;
  constexpr float kMostCrouch = 0.05F;  // Metres.
  const Pose from = mean_pose(plain);
  const Pose to = mean_pose(styled);
  Demeanour out;
  for (int joint = 0; joint < kJointCount; ++joint) {
    if (part_of_joint(joint) == kLegsPart) continue;
    Vec3 turn = turn_between(from.rotations[joint], to.rotations[joint]);
    // The legs go with the pelvis, so the back takes over its tilt.
    if (joint == kSpine1) turn += turn_between(from.rotations[kPelvis], to.rotations[kPelvis]);
    out.posture[joint] = capped(turn, part_of_joint(joint) == kTrunkPart ? kMostTrunkTurn : kMostArmTurn);
  }
  out.crouch = std::clamp(from.root.y() - to.root.y(), 0.F, kMostCrouch);
  out.tempo = std::clamp(std::sqrt(mean_pace(styled) / mean_pace(plain)), 0.7F, 1.25F);
  return out;
}

Demeanour demeanour_of(const Dials& dials, float guidance) {
  constexpr float kPlainGuidance = 2;
  Demeanour out;
  const float lean = (dials[kLean] > 0 ? 0.15F : 0.07F) * dials[kLean] + 0.04F * dials[kWeight];
  for (const Joint joint : {kSpine1, kSpine2, kSpine3}) out.posture[joint].x() = lean;
  out.posture[kNeck].x() = -lean - 0.12F * dials[kEnergy];
  const float spread = (dials[kArmSpace] > 0 ? 0.45F : 0.12F) * dials[kArmSpace] + 0.1F * std::max(0.F, dials[kWeight]);
  out.posture[kLeftShoulder].z() = spread;
  out.posture[kRightShoulder].z() = -spread;
  out.posture[kLeftCollar].z() = -0.1F * dials[kWeight];
  out.posture[kRightCollar].z() = 0.1F * dials[kWeight];
  out.crouch = 0.06F * std::max(0.F, dials[kWeight]);
  out.swing = std::exp2(0.8F * dials[kEnergy]) * std::clamp(std::pow(guidance / kPlainGuidance, 0.4F), 0.45F, 1.7F);
  out.tempo = std::exp2(0.55F * dials[kTempo] - 0.2F * dials[kWeight] + 0.1F * dials[kEnergy]);
  out.stride = std::exp2((dials[kStride] > 0 ? 0.33F : 0.7F) * dials[kStride]);
  return out;
}

Demeanour combined(Demeanour one, const Demeanour& other) {
  for (int joint = 0; joint < kJointCount; ++joint) one.posture[joint] += other.posture[joint];
  one.crouch += other.crouch;
  one.swing *= other.swing;
  one.tempo *= other.tempo;
  one.stride *= other.stride;
  return one;
}

void carry_as(Pose& pose, const Demeanour& demeanour, bool arms) {
  constexpr float kMostAdded = 0.4F;  // Radians, by swing.
  constexpr float kMostTurn = 2.55F;
  constexpr float kMostBendAdded = 0.1F;
  static const Pose rest = standing_pose();
  const WorldPose world = forward_kinematics(pose);
  const float lowest_hand = std::min(world.positions[kLeftWrist].y(), world.positions[kRightWrist].y());
  const float free = smoothstep((lowest_hand - 0.12F) / 0.25F) * smoothstep((world.positions[kHead].y() - 0.5F) / 0.3F);
  // A back that is bent already has no more stoop to give.
  const float upright = smoothstep((world.positions[kHead].y() - pose.root.y() - 0.2F) / 0.3F);
  for (int joint = 0; joint < kJointCount; ++joint) {
    const BodyPart part = part_of_joint(joint);
    if (part == kLegsPart || (part != kTrunkPart && !arms)) continue;
    Quat& rotation = pose.rotations[joint];
    const Vec3 away = rotation_vector(rest.rotations[joint].conjugate() * rotation);
    const float room =
        std::clamp(kMostTurn - rotation_vector(rotation).norm(), 0.F, part == kTrunkPart ? kMostBendAdded : kMostAdded);
    const float gain = std::min(demeanour.swing - 1, room / std::max(away.norm(), 1e-3F));
    rotation = (from_rotation_vector(free * upright * demeanour.posture[joint]) * rotation *
                from_rotation_vector(free * gain * away))
                   .normalized();
  }
  const float sunk = demeanour.crouch * smoothstep((pose.root.y() - 0.7F) / 0.2F);
  if (sunk == 0) return;
  pose.root.y() -= sunk;
  for (const Joint ankle : {kLeftAnkle, kRightAnkle}) solve_limb(pose, ankle, world.positions[ankle]);
}

void carry_as(Example& example, const Demeanour& demeanour, bool arms) {
  if (demeanour.posture == Demeanour().posture && demeanour.crouch == 0 && demeanour.swing == 1) return;
  constexpr int kColumns = kFirstContact - kPelvisHeight;
  for (Eigen::Index row = 0; row < example.frames.rows(); ++row) {
    Pose pose = decode_pose(example.frames.row(row).data(), {});
    carry_as(pose, demeanour, arms);
    example.frames.row(row).segment<kColumns>(kPelvisHeight) =
        encode_features({kPlanFps, {pose}}).row(0).segment<kColumns>(kPelvisHeight);
  }
}

}  // namespace understudy

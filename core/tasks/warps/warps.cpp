#include "core/tasks/warps/warps.h"

#include <algorithm>

#include "core/acting/warp.h"
#include "core/motion/ik.h"
#include "core/physics/body_state.h"
#include "core/planner/example.h"
#include "core/take/take.h"
#include "core/tasks/warps/aiming.h"

namespace understudy {
namespace {

void apply_warp(const warps::Touch& touch, Warper& warper) {
  for (int frame = 0; frame < warper.frames(); ++frame)
    warper.touch(frame, touch.toucher, touch.goals.at(warper.seconds(frame)));
}

void apply_warp(const warps::Grasp& grasp, Warper& warper) {
  for (int frame = 0; frame < warper.frames(); ++frame) warper.grasp(frame, grasp.goals.at(warper.seconds(frame)));
}

void apply_warp(const warps::Gaze& gaze, Warper& warper) {
  for (int frame = 0; frame < warper.frames(); ++frame)
    turn_head(warper.pose(frame), gaze.point, gaze.weights.at(warper.seconds(frame)));
}

void apply_warp(const warps::Point& point, Warper& warper) {
  for (int frame = 0; frame < warper.frames(); ++frame)
    point_arm(warper.pose(frame), point.wrist, point.point, point.weights.at(warper.seconds(frame)));
}

void apply_warp(const warps::Hang& hang, Warper& warper) {
  for (int frame = 0; frame < warper.frames(); ++frame)
    hang_arm(warper.pose(frame), hang.wrist, hang.weights.at(warper.seconds(frame)));
}

void apply_warp(const warps::Lean& lean, Warper& warper) {
  for (int frame = 0; frame < warper.frames(); ++frame) {
    Pose& pose = warper.pose(frame);
    const float weight = lean.weights.at(warper.seconds(frame));
    const WorldPose legs = forward_kinematics(pose);
    for (int joint = kSpine1; joint < kJointCount; ++joint) {
      const BodyPart part = part_of_joint(joint);
      if (part == kLegsPart) continue;
      pose.rotations[joint] = pose.rotations[joint].slerp((part == kTrunkPart ? lean.trunk_share : 1) * weight,
                                                          lean.toward.rotations[joint]);
    }
    pose.rotations[kPelvis] = pose.rotations[kPelvis].slerp(lean.trunk_share * weight,
                                                            yaw(heading_of(pose)) * lean.toward.rotations[kPelvis]);
    for (const Joint hip : {kLeftHip, kRightHip}) set_world_rotation(pose, hip, legs.rotations[hip]);
  }
}

void apply_warp(const warps::Drift& drift, Warper& warper) {
  for (int frame = 0; frame < warper.frames(); ++frame) {
    const float gone = std::min(drift.pace * static_cast<float>(frame) / warper.plan().fps, drift.distance);
    warper.pose(frame).root += at_height(gone * drift.direction, 0);
  }
}

void apply_warp(const warps::Settle& settle, Warper& warper) {
  for (int frame = 1; frame < warper.frames(); ++frame) {
    Pose& pose = warper.pose(frame);
    const float share = smoothstep(static_cast<float>(frame) / (warper.plan().fps * settle.ease_in));
    const WorldPose world = forward_kinematics(pose);
    pose.root += share * (settle.pelvis.position - pose.root);
    pose.rotations[kPelvis] = pose.rotations[kPelvis].slerp(share, settle.pelvis.rotation);
    for (const Joint hip : {kLeftHip, kRightHip}) set_world_rotation(pose, hip, world.rotations[hip]);
  }
}

void apply_warp(const warps::LieStill& lying, Warper& warper) {
  const Pose now = warper.pose(0);
  for (Pose& pose : warper.plan().poses) {
    pose.root = now.root;
    pose.rotations[kPelvis] = now.rotations[kPelvis];
    for (const Joint joint : {kLeftHip, kRightHip, kLeftKnee, kRightKnee, kSpine1})
      pose.rotations[joint] = lying.legs.rotations[joint];
  }
}

void apply_warp(const warps::WeightForward& /*warp*/, Warper& warper) {
  constexpr float kBall = 0.08F;         // Metres ahead of the ankles.
  constexpr float kEaseIn = 0.5F;        // Seconds.
  constexpr float kLean = 1.5F;          // Radians for each metre that the hips move.
  constexpr float kMostShift = 0.15F;    // Metres.
  constexpr float kHeadAtKnees = 0.58F;  // Metres above the ankles, at which there is no more lean,
  constexpr float kHeadEasing = 0.15F;   // and above that, within which there is less.
  Motion& plan = warper.plan();
  for (int frame = 1; frame < plan.frames(); ++frame) {
    Pose& pose = plan.poses[frame];
    const BodyState state = state_between(warper.anatomy(), pose, pose, pose, 1);
    const PerJoint<Vec3>& places = state.world.positions;
    const Vec3 forward = at_height(facing(heading_of(pose)), 0);
    const float behind = ((places[kLeftAnkle] + places[kRightAnkle]) / 2 - state.centre).dot(forward) + kBall;
    const float shift =
        std::clamp(behind, 0.F, kMostShift) * smoothstep(static_cast<float>(frame) / (plan.fps * kEaseIn));
    pose.root += shift * forward;
    // From a low seat the head is near the knees already.
    const float room = smoothstep((places[kHead].y() - places[kLeftAnkle].y() - kHeadAtKnees) / kHeadEasing);
    pose.rotations[kPelvis] =
        from_rotation_vector(room * kLean * shift * Vec3::UnitY().cross(forward)) * pose.rotations[kPelvis];
    for (const Joint ankle : {kLeftAnkle, kRightAnkle}) {
      solve_limb(pose, ankle, places[ankle]);
      set_world_rotation(pose, ankle, state.world.rotations[ankle]);
    }
  }
}

void apply_warp(const warps::Resample& /*warp*/, Warper& warper) { warper.plan() = resampled(warper.plan(), kTakeFps); }

void apply_warp(const warps::Replay& replay, Warper& warper) {
  warper.plan() = excerpt(*replay.motion, replay.first, replay.motion->frames());
}

template <typename Kind>
void apply_warp(const warps::Shared<Kind>& own, Warper& warper) {
  warps::apply(*own, warper);
}

}  // namespace

Unmet apply_warps(const Anatomy& anatomy, std::span<const Warp> asked, Motion& plan) {
  Warper warper(anatomy, plan);
  for (const Warp& warp : asked) std::visit([&warper](const auto& one) { apply_warp(one, warper); }, warp);
  return warper.unmet();
}

}  // namespace understudy

#include "core/acting/layer.h"

#include <algorithm>

#include "core/motion/ik.h"

namespace understudy {
namespace {

constexpr float kFadeFrames = 10;

float share_of(int joint, ActionPart carrier) {
  const BodyPart part = part_of_joint(joint);
  if (part == kLegsPart) return 0;
  if (carrier == ActionPart::Body) return part == kTrunkPart && joint < kNeck ? 0.7F : 1;
  if (carrier == ActionPart::Head) return part != kTrunkPart ? 0 : joint < kNeck ? 0.8F : 1;
  if (part == kTrunkPart) return joint < kNeck ? 0.4F : 0.7F;
  return carrier == ActionPart::Arms || (carrier == ActionPart::Left) == (part == kLeftArmPart) ? 1 : 0;
}

/// A hand on its way behind the back would catch on the hip if it went straight there.
void go_round_the_hips(Pose& pose, const Pose& goal, float progress) {
  constexpr float kBehind = -0.12F;  // Metres.
  const Vec3 detour(0.1F, 0, -0.26F);
  const WorldPose aimed = forward_kinematics(goal);
  for (const Joint wrist : {kLeftWrist, kRightWrist}) {
    if (aimed.positions[wrist].z() - goal.root.z() > kBehind) continue;
    const Vec3 outward = detour.cwiseProduct(Vec3(wrist == kLeftWrist ? 1 : -1, 1, 1));
    solve_limb(pose, wrist, forward_kinematics(pose).positions[wrist] + std::sin(kPi * progress) * outward);
  }
}

}  // namespace

void lay_over(Example& example, std::span<const Layer> layers, double frame, const Pose& pose) {
  if (layers.empty()) return;
  const bool whole = !example.empty() && example.mask.col(kLegsPart).any();
  if (example.empty())
    example = {encode_features({kPlanFps, {pose}}).replicate(kWindowFrames, 1),
               Matrix::Zero(kWindowFrames, kPartCount)};
  static const Pose rest = standing_pose();
  for (int row = 0; row < kWindowFrames; ++row) {
    const double time = frame + row - (kPrefixFrames - 1);
    Pose mixed = decode_pose(example.frames.row(row).data(), {});
    for (const Layer& layer : layers) {
      const float left =
          layer.line.ends() ? layer.line.lead_frames() + kFadeFrames - static_cast<float>(time) : kFadeFrames;
      const float weight = smoothstep(static_cast<float>(time + 1) / kFadeFrames) * smoothstep(left / kFadeFrames);
      if (weight == 0) continue;
      const Row features = layer.line.at(time);
      const Pose own = decode_pose(features.data(), {});
      for (int joint = kSpine1; joint < kJointCount; ++joint) {
        const BodyPart part = part_of_joint(joint);
        // A task needs its trunk, and gives it up only to an action of the head.
        const float share =
            whole || part != kTrunkPart || layer.part == ActionPart::Head || layer.part == ActionPart::Body
                ? share_of(joint, layer.part)
                : 0;
        if (share == 0) continue;
        // The trunk keeps the lean of what it is laid over.
        const Quat added = mixed.rotations[joint] * rest.rotations[joint].conjugate() * own.rotations[joint];
        mixed.rotations[joint] =
            mixed.rotations[joint].slerp(weight * share, joint < kNeck ? added : own.rotations[joint]);
        if (!whole) example.mask(row, part) = std::max(example.mask(row, part), weight);
      }
      if (weight < 1) go_round_the_hips(mixed, own, weight);
    }
    constexpr int kAxes = kFirstContact - kFirstAxis;
    example.frames.row(row).segment<kAxes>(kFirstAxis) =
        encode_features({kPlanFps, {mixed}}).row(0).segment<kAxes>(kFirstAxis);
  }
}

}  // namespace understudy

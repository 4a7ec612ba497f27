#include "core/gaits/carriage.h"

#include <algorithm>

#include "core/planner/example.h"

namespace understudy {
namespace {

constexpr float kHeldSwing = 0.15F;  // What is left of the swing of an arm that is held.

Pose squared_up(const Pose& pose) {
  Pose out = moved(pose, -heading_of(pose), Vec3::Zero());
  out.root = {0, pose.root.y(), 0};
  return out;
}

float mean_swing(std::span<const Pose> poses, const Pose& mean, int joint) {
  constexpr float kSlightSwing = 0.03F;  // Radians.
  float sum = 0;
  for (const Pose& pose : poses) sum += squared_up(pose).rotations[joint].angularDistance(mean.rotations[joint]);
  return kSlightSwing + sum / static_cast<float>(poses.size());
}

Carriage carriage_of_means(const Pose& plain, const Pose& styled) {
  constexpr float kHanging = 0.12F;  // Metres by which a hand may differ and still hang.
  Carriage carriage;
  carriage.plain = plain;
  carriage.styled = styled;
  for (const int side : {0, 1}) {
    const auto hand = [side](const Pose& pose) -> Vec3 {
      const WorldPose world = forward_kinematics(pose);
      return world.positions[kLeftWrist + side] - world.positions[kLeftShoulder + side];
    };
    carriage.posed[side] = smoothstep((hand(styled) - hand(plain)).norm() / kHanging - 1);
  }
  return carriage;
}

float posed_share(const Carriage& carriage, int joint) {
  const BodyPart part = part_of_joint(joint);
  return part == kLeftArmPart ? carriage.posed[0] : part == kRightArmPart ? carriage.posed[1] : 0;
}

}  // namespace

Pose mean_of(std::span<const Pose> poses) {
  Pose mean;
  float count = 0;
  for (const Pose& pose : poses) mean = blend(mean, squared_up(pose), 1 / ++count);
  return mean;
}

Carriage carriage_between(const StepCycle& plain, const StepCycle& styled) {
  constexpr float kMostSwing = 1.3F;
  constexpr float kMostShift = 0.12F;  // Metres.
  Carriage carriage = carriage_of_means(mean_of(plain.body), mean_of(styled.body));
  for (int joint = 0; joint < kJointCount; ++joint) {
    const float ratio = mean_swing(styled.body, carriage.styled, joint) / mean_swing(plain.body, carriage.plain, joint);
    // Slow styles swing little, and a run in them must still swing its free arms.
    const float free = std::clamp(std::sqrt(ratio), 0.5F, kMostSwing);
    carriage.swing[joint] = std::lerp(free, std::clamp(ratio / 2, kHeldSwing, 1.F), posed_share(carriage, joint));
  }
  const Vec2 left = styled.feet[0].offset - plain.feet[0].offset;
  const Vec2 right = styled.feet[1].offset - plain.feet[1].offset;
  carriage.wider = std::clamp((left.x() - right.x()) / 2, 0.F, kMostShift);
  carriage.ahead = std::clamp((left.y() + right.y()) / 2, 0.F, kMostShift);
  return carriage;
}

Carriage carriage_of(std::span<const Pose> poses) {
  Carriage carriage = carriage_of_means(standing_pose(), mean_of(poses));
  for (int joint = 0; joint < kJointCount; ++joint)
    carriage.swing[joint] = std::lerp(1.F, kHeldSwing, posed_share(carriage, joint));
  return carriage;
}

void put_on(std::span<Pose> poses, const Pose& usual, const Carriage& carriage) {
  constexpr float kLowestPelvis = 0.55F;  // Metres.
  const float lower = std::max(0.F, carriage.plain.root.y() - carriage.styled.root.y());
  for (Pose& pose : poses) {
    const Quat facing_way = yaw(heading_of(pose));
    pose.rotations[kPelvis] = facing_way.conjugate() * pose.rotations[kPelvis];
    for (int joint = 0; joint < kJointCount; ++joint) {
      if (joint != kPelvis && part_of_joint(joint) == kLegsPart) continue;
      const Quat& styled = carriage.styled.rotations[joint];
      const Quat added = usual.rotations[joint] * carriage.plain.rotations[joint].conjugate() * styled;
      const Vec3 away = rotation_vector(usual.rotations[joint].conjugate() * pose.rotations[joint]);
      pose.rotations[joint] =
          (added.slerp(posed_share(carriage, joint), styled) * from_rotation_vector(carriage.swing[joint] * away))
              .normalized();
    }
    pose.rotations[kPelvis] = facing_way * pose.rotations[kPelvis];
    // A body that is low already has less crouch to give.
    pose.root.y() -=
        lower * std::clamp((pose.root.y() - kLowestPelvis) / (kRestPelvisHeight - kLowestPelvis), 0.F, 1.F);
  }
}

StepCycle carried(StepCycle cycle, const Carriage& carriage) {
  put_on(cycle.body, mean_of(cycle.body), carriage);
  cycle.feet[0].offset += Vec2(carriage.wider, carriage.ahead);
  cycle.feet[1].offset += Vec2(-carriage.wider, carriage.ahead);
  return cycle;
}

}  // namespace understudy

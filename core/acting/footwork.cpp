#include "core/acting/footwork.h"

#include <algorithm>

#include "core/motion/ik.h"
#include "core/physics/body_state.h"

namespace understudy {
namespace {

Vec2 weight_of(const Anatomy& anatomy, const Pose& pose) {
  return on_floor(state_between(anatomy, pose, pose, pose, 1).centre);
}

Vec2 middle_of(const WorldPose& world, Joint ankle) {
  return on_floor(world.positions[ankle] +
                  world.rotations[ankle] * Vec3(0, -kSoleDepth, (kHeelReach + kBallReach) / 2));
}

}  // namespace

void keep_balance(const Anatomy& anatomy, Motion& motion) {
  constexpr float kSlack = 0.025F;     // Metres around the line between the feet.
  constexpr float kMostShift = 0.12F;  // Metres.
  constexpr int kSpan = 14;            // Frames on each side.
  constexpr float kGain = 1.2F;        // The feet stay behind, so the pelvis must go further than the weight.
  const std::vector<FootContacts> contacts = detect_contacts(motion);
  std::vector<Vec2> errors(motion.poses.size(), Vec2::Zero());
  for (int frame = 0; frame < motion.frames(); ++frame) {
    const Pose& pose = motion.poses[frame];
    const WorldPose world = forward_kinematics(pose);
    const bool left = std::max(contacts[frame][0], contacts[frame][1]) > 0.5F;
    const bool right = std::max(contacts[frame][2], contacts[frame][3]) > 0.5F;
    if (!left && !right) continue;
    const Vec2 a = middle_of(world, left ? kLeftAnkle : kRightAnkle);
    const Vec2 span = middle_of(world, right ? kRightAnkle : kLeftAnkle) - a;
    const Vec2 weight = weight_of(anatomy, pose);
    errors[frame] =
        a + std::clamp(span.dot(weight - a) / std::max(span.squaredNorm(), 1e-6F), 0.F, 1.F) * span - weight;
  }
  for (int frame = 0; frame < motion.frames(); ++frame) {
    Vec2 mean = Vec2::Zero();
    for (int near = -kSpan; near <= kSpan; ++near) {
      mean += static_cast<float>(kSpan + 1 - std::abs(near)) / ((kSpan + 1) * (kSpan + 1)) *
              errors[std::clamp(frame + near, 0, motion.frames() - 1)];
    }
    if (mean.norm() <= kSlack) continue;
    Pose& pose = motion.poses[frame];
    const WorldPose world = forward_kinematics(pose);
    pose.root += at_height(std::min(kGain * (mean.norm() - kSlack), kMostShift) * mean.normalized(), 0);
    for (const Joint ankle : {kLeftAnkle, kRightAnkle}) solve_limb(pose, ankle, world.positions[ankle]);
  }
}

bool is_planted(const Row& frame) {
  constexpr float kResting = 0.4F;  // m/s.
  const float least =
      std::min(frame.segment<2>(kFirstContact).maxCoeff(), frame.segment<2>(kFirstContact + 2).maxCoeff());
  return least > kContactScale / 2 && velocity_of(frame).norm() < kResting;
}

Line step_into(const Anatomy& anatomy, const Row& frame, const Pose& from, float tolerance) {
  constexpr float kLift = 0.07F;        // Metres.
  constexpr float kWeightShift = 0.7F;  // Of the way to the standing foot.
  const WorldPose start = forward_kinematics(from);
  Pose to = decode_pose(frame.data(), stance_of(from));
  WorldPose end = forward_kinematics(to);
  const auto miss = [&](Joint ankle) -> Vec2 { return on_floor(start.positions[ankle] - end.positions[ankle]); };
  const float length = (miss(kLeftAnkle) - miss(kRightAnkle)).norm();
  if (length < tolerance) return {};
  // It stands on the foot that already bears more.
  const Vec2 weight = weight_of(anatomy, from);
  const Joint standing =
      (middle_of(start, kLeftAnkle) - weight).norm() < (middle_of(start, kRightAnkle) - weight).norm() ? kLeftAnkle
                                                                                                       : kRightAnkle;
  const auto moving = static_cast<Joint>(kMirror[standing]);
  to.root += at_height(miss(standing), 0);
  end = forward_kinematics(to);

  const int frames =
      static_cast<int>(std::max(16 + 12 * length, 1.6F * pose_gap(frame, encode_features({kPlanFps, {from}})) + 6));
  Motion motion{kPlanFps, {}};
  for (int index = 0; index <= frames; ++index) {
    const float share = static_cast<float>(index) / static_cast<float>(frames);
    const float swing = std::clamp((share - 0.28F) / 0.44F, 0.F, 1.F);
    Pose& pose = motion.poses.emplace_back(blend(from, to, smoothstep(share)));
    const float shifted = kWeightShift * smoothstep(share / 0.38F) * smoothstep((1 - share) / 0.42F);
    pose.root += at_height(shifted * (middle_of(start, standing) - weight_of(anatomy, pose)), -0.02F * shifted);
    for (const Joint ankle : {standing, moving}) {
      const float done = smoothstep(ankle == moving ? swing : share);
      const Vec3 lift(0, ankle == moving ? kLift * std::sin(kPi * swing) : 0, 0);
      solve_limb(pose, ankle, start.positions[ankle] + done * (end.positions[ankle] - start.positions[ankle]) + lift);
      set_world_rotation(pose, ankle, start.rotations[ankle].slerp(done, end.rotations[ankle]));
    }
  }
  return {features_of(motion), {}};
}

}  // namespace understudy

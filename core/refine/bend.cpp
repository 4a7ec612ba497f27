#include "core/refine/bend.h"

#include <algorithm>

#include "core/motion/ik.h"
#include "core/planner/finish.h"
#include "core/planner/knots.h"
#include "core/refine/fade.h"
#include "core/take/posing.h"

namespace understudy {
namespace {

constexpr float kBodyBendFrames = 24;  // Over which a correction comes and goes.
constexpr float kLimbBendFrames = 14;
constexpr float kFarthestLean = 0.25F;   // Metres, like those below.
constexpr float kFarthestSway = 0.06F;   // Of the pelvis, over feet that stay.
constexpr float kDeepestCrouch = 0.35F;  // Below the plan.
constexpr float kStrideStretch = 0.2F;   // The share of the ground covered nearby by which the pelvis may shift too.

bool on_upper_body(Joint joint) { return joint == kSpine2 || joint == kSpine3 || joint >= kNeck; }

/// Moves a joint by about `offset` with nothing but its arm or leg. A joint of the trunk stays.
void move_limb(Pose& pose, Joint joint, const Vec3& offset) {
  const auto parent = static_cast<Joint>(kParent[joint]);
  const Joint left = std::min(joint, static_cast<Joint>(kMirror[joint]));
  if (left == kLeftElbow || left == kLeftKnee) swing(pose, parent, joint, offset);
  if (left != kLeftWrist && left != kLeftAnkle && left != kLeftFoot) return;
  const Joint end = left == kLeftFoot ? parent : joint;
  solve_limb(pose, end, forward_kinematics(pose).positions[end] + offset);
}

/// What a pin would still miss by once its limb, and the trunk too if `leaning`, had done what they can.
Vec3 beyond_reach(const Motion& motion, const Target& pin, bool leaning) {
  Pose pose = sample(motion, pin.seconds);
  const Vec3 goal = forward_kinematics(pose).positions[pin.joint] + miss_of(motion, pin);
  const auto left_after_limb = [&](Pose tried) -> Vec3 {
    if (pin.joint != kPelvis) move_limb(tried, pin.joint, goal - forward_kinematics(tried).positions[pin.joint]);
    return goal - forward_kinematics(tried).positions[pin.joint];
  };
  if (leaning && on_upper_body(pin.joint))
    swing(pose, kSpine1, pin.joint, capped(left_after_limb(pose), kFarthestLean));
  return left_after_limb(pose);
}

void shift_body(Motion& motion, const Pins& pins) {
  Knots shifts;
  for (const auto* group : {&pins.waypoints, &pins.keys}) {
    for (const Target& pin : *group) {
      const int frame = nearest_frame(pin, motion.frames());
      const Vec3& root = motion.poses[frame].root;
      const Vec3& earlier = motion.poses[std::max(0, frame - static_cast<int>(kBodyBendFrames))].root;
      const Vec3 miss = beyond_reach(motion, pin, true);
      Vec3 shift =
          capped(at_height(on_floor(miss), 0), kFarthestSway + kStrideStretch * on_floor(root - earlier).norm());
      shift.y() = std::clamp(miss.y(), -kDeepestCrouch, std::max(0.F, kRestPelvisHeight - root.y()));
      // Of keys at one moment, the pelvis's own decides where it goes.
      if (pin.joint == kPelvis || (shift.norm() > 1e-3F && !shifts.contains(frame))) shifts[frame] = shift;
    }
  }
  for (int frame = 1; frame < motion.frames(); ++frame) {
    motion.poses[frame].root += eased_through(shifts, frame, kBodyBendFrames);
  }
}

/// Calls `apply` with each frame's share of what `correction` gives for the keys on one joint.
void bend_joint(Motion& motion, std::span<const Target> keys, Joint joint, float span, const auto& correction,
                const auto& apply) {
  Knots knots;
  for (const Target& key : keys) {
    if (key.joint == joint) knots[nearest_frame(key, motion.frames())] = correction(key);
  }
  for (int frame = 1; !knots.empty() && frame < motion.frames(); ++frame) {
    if (const Vec3 offset = eased_through(knots, frame, span); !offset.isZero()) apply(motion.poses[frame], offset);
  }
}

/// Leads into the draft's own frames before a fixed end, so that the body is already among them when it gets there.
void lead_into_draft(Motion& motion, const Passage& passage) {
  constexpr float kLeadIn = 0.5F;  // Seconds.
  const float joined = passage.seconds_to(passage.last - kJoinFrames);
  for (int frame = 1; frame < motion.frames(); ++frame) {
    const float seconds = static_cast<float>(frame) / kPlanFps;
    const Pose drafted = sample(passage.draft().motion, static_cast<double>(passage.first) / kTakeFps + seconds);
    motion.poses[frame] = blend(motion.poses[frame], drafted, smoothstep(1 + (seconds - joined) / kLeadIn));
  }
}

/// A key that takes a hand far from where the draft has it is a gesture: the arm comes up in its own time, stays for a
/// moment, and goes back. Gives the arm's poses for those keys, which the motion must already meet.
std::vector<PoseKey> gestures_for(const Motion& motion, std::span<const Target> keys, const Passage& passage) {
  constexpr float kGestureReach = 0.25F;  // Metres.
  constexpr float kEarly = 0.15F;         // Seconds, like the next two.
  constexpr float kDwell = 0.45F;
  constexpr float kAlone = 1.5F;
  const auto hand_on_body = [](const Pose& pose, Joint wrist) -> Vec3 {
    return yaw(-heading_of(pose)) * (forward_kinematics(pose).positions[wrist] - pose.root);
  };
  std::vector<PoseKey> gestures;
  for (const Target& key : keys) {
    if (key.joint != kLeftWrist && key.joint != kRightWrist) continue;
    const int frame = nearest_frame(key, motion.frames());
    const Pose& pose = motion.poses[frame];
    const Pose drafted = sample(passage.draft().motion, static_cast<double>(passage.first) / kTakeFps + key.seconds);
    const auto neighbours = std::ranges::count_if(keys, [&key](const Target& other) {
      return other.joint == key.joint && std::abs(other.seconds - key.seconds) < kAlone;
    });
    const float at = static_cast<float>(frame) / kPlanFps;
    if (neighbours > 1) {
      gestures.push_back({at, pose, keyed_part_of(key.joint), 0});
    } else if ((hand_on_body(pose, key.joint) - hand_on_body(drafted, key.joint)).norm() > kGestureReach) {
      gestures.push_back({at > kDwell ? at - kEarly : at, pose, keyed_part_of(key.joint), kDwell});
    }
  }
  return gestures;
}

}  // namespace

Motion bent_to(const Pins& pins, const Matrix& track, const Passage& passage) {
  const Pose& now = passage.so_far->motion.poses[passage.first];
  const Matrix features = from_now(track);
  Motion motion = decode_features(features, stance_of(now));
  motion.poses[0] = now;
  shift_body(motion, pins);
  lock_feet(motion, decode_contacts(features), true);
  if (passage.ends_fixed()) lead_into_draft(motion, passage);
  bend_through(motion, pins.poses);
  for (int index = 1; index < kJointCount; ++index) {
    const auto joint = static_cast<Joint>(index);
    if (!on_upper_body(joint)) continue;
    bend_joint(
        motion, pins.keys, joint, kBodyBendFrames,
        [&](const Target& key) { return capped(beyond_reach(motion, key, false), kFarthestLean); },
        [joint](Pose& pose, const Vec3& offset) { swing(pose, kSpine1, joint, offset); });
  }
  for (int index = 1; index < kJointCount; ++index) {
    const auto joint = static_cast<Joint>(index);
    bend_joint(
        motion, pins.keys, joint, kLimbBendFrames, [&](const Target& key) { return miss_of(motion, key); },
        [joint](Pose& pose, const Vec3& offset) { move_limb(pose, joint, offset); });
  }
  bend_through(motion, gestures_for(motion, pins.keys, passage));
  motion.poses[0] = now;
  return motion;
}

}  // namespace understudy

#include "core/acting/warp.h"

#include <algorithm>

#include "core/motion/ik.h"
#include "core/planner/finish.h"
#include "core/planner/knots.h"

namespace understudy {
namespace {

Vec3 joint_place(const Pose& pose, Joint joint) { return forward_kinematics(pose).positions[joint]; }

void move_joint(Pose& pose, Joint joint, const Vec3& shift) {
  constexpr float kMostLean = 0.2F;  // Metres, of a shoulder.
  const WorldPose world = forward_kinematics(pose);
  if (joint == kPelvis) {
    pose.root += shift;
    for (const Joint ankle : {kLeftAnkle, kRightAnkle}) solve_limb(pose, ankle, world.positions[ankle]);
    return;
  }
  const Vec3 goal = world.positions[joint] + shift;
  solve_limb(pose, joint, goal);
  const Vec3 short_by = goal - joint_place(pose, joint);
  if ((joint != kLeftWrist && joint != kRightWrist) || short_by.norm() < 1e-3F) return;
  swing(pose, kSpine1, static_cast<Joint>(kParent[kParent[joint]]), capped(short_by, kMostLean));
  solve_limb(pose, joint, goal);
}

}  // namespace

Motion placed_at(Motion motion, int frame, const Stance& stance, float level) {
  const Stance own = stance_of(motion.poses.at(frame));
  const float turn = stance.heading - own.heading;
  const Vec3 shift = at_height(stance.position, level) - yaw(turn) * at_height(own.position, 0);
  for (Pose& pose : motion.poses) pose = moved(pose, turn, shift);
  return motion;
}

float bend_to(Motion& motion, std::span<const Contact> contacts) {
  const int end = motion.frames() - 1;
  for (const Contact& contact : contacts) {
    const int first = std::clamp(contact.first, 0, end);
    const int last = std::clamp(contact.last, first, end);
    const Vec3 coming = contact.place - joint_place(motion.poses[first], contact.joint);
    const Vec3 going = contact.fixed ? Vec3(contact.place - joint_place(motion.poses[last], contact.joint)) : coming;
    for (int frame = std::max(0, first - contact.ease_in); frame <= std::min(end, last + contact.ease_out); ++frame) {
      Pose& pose = motion.poses[frame];
      Vec3 shift = contact.fixed ? Vec3(contact.place - joint_place(pose, contact.joint)) : coming;
      if (frame < first)
        shift = smoothstep(1 - static_cast<float>(first - frame) / static_cast<float>(contact.ease_in)) * coming;
      if (frame > last)
        shift = smoothstep(1 - static_cast<float>(frame - last) / static_cast<float>(contact.ease_out)) * going;
      move_joint(pose, contact.joint, shift);
    }
  }
  float worst = 0;
  for (const Contact& contact : contacts) {
    const Pose& pose = motion.poses[std::clamp(contact.first, 0, end)];
    worst = std::max(worst, (contact.place - joint_place(pose, contact.joint)).norm());
  }
  return worst;
}

Motion excerpt(const Motion& motion, int first, int last) {
  first = std::clamp(first, 0, motion.frames() - 1);
  last = std::clamp(last, first, motion.frames() - 1);
  return {motion.fps, {motion.poses.begin() + first, motion.poses.begin() + last + 1}};
}

}  // namespace understudy

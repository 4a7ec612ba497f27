#pragma once

#include <algorithm>

#include "core/base/random.h"
#include "core/motion/ik.h"
#include "core/motion/motion.h"

/// Poses and motions whose facts are known by construction.
namespace understudy::made {

inline Vec3 random_vector(Random& random) { return Vec3{random.normal(), random.normal(), random.normal()}; }

/// Uniform over all rotations.
inline Quat random_rotation(Random& random) {
  return Quat{random.normal(), random.normal(), random.normal(), random.normal()}.normalized();
}

inline Pose random_pose(Random& random) {
  Pose pose;
  pose.root = random_vector(random);
  for (Quat& rotation : pose.rotations) rotation = random_rotation(random);
  return pose;
}

inline constexpr float kStanceShare = 0.6F;

/// How far a foot (0 left, 1 right) of walk() is through its cycle, which lasts a second and begins with stance.
inline float gait_phase(float seconds, int side) { return std::fmod(seconds + 0.5F * static_cast<float>(side), 1.F); }

/// A walk along +Z at 1 m/s, at 30 frames a second. In stance a foot is flat on the floor and perfectly still.
inline Motion walk(float seconds) {
  Motion motion;
  for (int frame = 0; frame <= std::lround(seconds * motion.fps); ++frame) {
    const float time = static_cast<float>(frame) / motion.fps;
    const float swing = std::cos(2 * kPi * time);
    Pose pose = standing_pose();
    pose.root = {0.02F * std::sin(2 * kPi * time), 0.91F, time};
    for (int side = 0; side < 2; ++side) {
      const float outward = side == 0 ? 1 : -1;
      const float phase = gait_phase(time, side);
      const float air = std::max((phase - kStanceShare) / (1 - kStanceShare), 0.F);
      const float lift = 0.1F * std::sin(kPi * air);
      const auto ankle = static_cast<Joint>(kLeftAnkle + side);
      solve_limb(pose, ankle, {0.09F * outward, kSoleDepth + lift, time - phase + smoothstep(air) + kStanceShare / 2});
      set_world_rotation(pose, ankle, Quat::Identity());
      Quat& shoulder = pose.rotations[kLeftShoulder + side];
      shoulder = from_rotation_vector(0.4F * outward * swing * Vec3::UnitX()) * shoulder;
    }
    motion.poses.push_back(pose);
  }
  return motion;
}

/// The greatest distance between a joint in one pose and in the other, metres.
inline float joint_gap(const Pose& a, const Pose& b) {
  const WorldPose first = forward_kinematics(a);
  const WorldPose second = forward_kinematics(b);
  float gap = 0;
  for (int joint = 0; joint < kJointCount; ++joint) {
    const float distance = (first.positions[joint] - second.positions[joint]).norm();
    if (!(distance <= gap) && !std::isnan(gap)) gap = distance;
  }
  return gap;
}

inline bool identical(const Pose& a, const Pose& b) { return a.root == b.root && a.rotations == b.rotations; }

}  // namespace understudy::made

#include "core/motion/pose.h"

namespace understudy {

[[gnu::flatten]] WorldPose forward_kinematics(const Pose& pose, const Skeleton& skeleton) {
  WorldPose world;
  world.positions[kPelvis] = pose.root;
  world.rotations[kPelvis] = pose.rotations[kPelvis];
  for (int joint = 1; joint < kJointCount; ++joint) {
    const int parent = kParent[joint];
    world.positions[joint] = world.positions[parent] + world.rotations[parent] * skeleton.offsets[joint];
    world.rotations[joint] = world.rotations[parent] * pose.rotations[joint];
  }
  return world;
}

std::vector<WorldPose> forward_kinematics(std::span<const Pose> poses) {
  std::vector<WorldPose> worlds;
  worlds.reserve(poses.size());
  for (const Pose& pose : poses) worlds.push_back(forward_kinematics(pose));
  return worlds;
}

[[gnu::flatten]] Pose from_world_rotations(const Vec3& root, const PerJoint<Quat>& rotations) {
  Pose pose;
  pose.root = root;
  pose.rotations[kPelvis] = rotations[kPelvis];
  for (int joint = 1; joint < kJointCount; ++joint) {
    pose.rotations[joint] = (rotations[kParent[joint]].conjugate() * rotations[joint]).normalized();
  }
  return pose;
}

float heading_of(const Quat& pelvis) {
  // The hips' line gives no heading when it is upright, as when lying on one side; the belly's direction does.
  const Vec3 left = pelvis * Vec3::UnitX();
  const Vec3 front = pelvis * Vec3::UnitZ();
  const float tilt = left.y() * left.y();
  return heading_of(Vec2(Vec2(-left.z(), left.x()) + tilt * tilt * on_floor(front)));
}

[[gnu::flatten]] Pose blend(const Pose& a, const Pose& b, float weight) {
  Pose out;
  out.root = a.root + weight * (b.root - a.root);
  for (int joint = 0; joint < kJointCount; ++joint) {
    out.rotations[joint] = blend(a.rotations[joint], b.rotations[joint], weight).normalized();
  }
  return out;
}

Pose mirrored(const Pose& pose) {
  Pose out;
  out.root = {-pose.root.x(), pose.root.y(), pose.root.z()};
  for (int joint = 0; joint < kJointCount; ++joint) {
    const Quat& q = pose.rotations[kMirror[joint]];
    out.rotations[joint] = Quat(q.w(), q.x(), -q.y(), -q.z());
  }
  return out;
}

Pose moved(const Pose& pose, float turn, const Vec3& shift) {
  Pose out = pose;
  const Quat rotation = yaw(turn);
  out.root = rotation * pose.root + shift;
  out.rotations[kPelvis] = rotation * pose.rotations[kPelvis];
  return out;
}

Pose standing_pose() {
  Pose pose;
  const auto set = [&pose](int left, const Quat& q) {
    pose.rotations[left] = q;
    pose.rotations[kMirror[left]] = Quat(q.w(), q.x(), -q.y(), -q.z());
  };
  const auto about = [](float x, float y, float z) { return from_rotation_vector(Vec3(x, y, z) * radians(1)); };
  set(kLeftHip, about(-2, 4, 1.5F));
  set(kLeftKnee, about(9, 0, 0));
  set(kLeftAnkle, (pose.rotations[kLeftHip] * pose.rotations[kLeftKnee]).conjugate() * about(0, 6, 0));
  set(kLeftCollar, about(0, 0, -8));
  set(kLeftShoulder, about(0, 0, -72));
  set(kLeftElbow, about(0, -16, 0));
  pose.root.y() += kSoleDepth - forward_kinematics(pose).positions[kLeftAnkle].y();
  return pose;
}

}  // namespace understudy

#include "app/python/native/arrays.h"

#include <algorithm>

namespace understudy {

Floats joint_position_array(std::span<const Pose> poses) {
  Floats array({static_cast<int>(poses.size()), kJointCount, 3});
  float* next = array.mutable_data();
  for (const Pose& pose : poses) {
    const WorldPose world = forward_kinematics(pose);
    for (const Vec3& position : world.positions) next = std::copy_n(position.data(), 3, next);
  }
  return array;
}

Floats joint_rotation_array(std::span<const Pose> poses) {
  Floats array({static_cast<int>(poses.size()), kJointCount, 4});
  float* next = array.mutable_data();
  for (const Pose& pose : poses) {
    for (const Quat& rotation : pose.rotations) next = std::copy_n(rotation.coeffs().data(), 4, next);
  }
  return array;
}

void write_transform(const Transform& transform, float* row) {
  std::copy_n(transform.rotation.coeffs().data(), 4, std::copy_n(transform.position.data(), 3, row));
}

}  // namespace understudy

#include "core/motion/ik.h"

#include <algorithm>

namespace understudy {
namespace {

Quat world_rotation(const Pose& pose, int joint) {
  return joint == kPelvis ? pose.rotations[kPelvis] : world_rotation(pose, kParent[joint]) * pose.rotations[joint];
}

Transform world_transform(const Pose& pose, const Skeleton& skeleton, int joint) {
  if (joint == kPelvis) return {pose.root, pose.rotations[kPelvis]};
  const Transform parent = world_transform(pose, skeleton, kParent[joint]);
  return {parent.to_world(skeleton.offsets[joint]), parent.rotation * pose.rotations[joint]};
}

/// The axis about which a positive angle bends the knee or elbow.
Vec3 hinge_axis(int joint) {
  if (joint == kLeftElbow) return -Vec3::UnitY();
  return joint == kRightElbow ? Vec3::UnitY() : Vec3::UnitX();
}

}  // namespace

void solve_limb(Pose& pose, Joint end, const Vec3& goal, const Skeleton& skeleton) {
  constexpr float kLeastBend = 0.05F;  // Radians: a limb locked straight has no plane to bend in.
  constexpr float kMostBend = 2.7F;
  const int middle = kParent[end];
  const int top = kParent[middle];
  const Quat end_in_base = pose.rotations[top] * pose.rotations[middle] * pose.rotations[end];
  const Transform base = world_transform(pose, skeleton, kParent[top]);
  const Vec3 wanted = base.to_local(goal) - skeleton.offsets[top];
  const Vec3& upper = skeleton.offsets[middle];
  const Vec3 lower = pose.rotations[middle] * skeleton.offsets[end];
  const Vec3 before = pose.rotations[top] * (upper + lower);

  // Turning `lower` about the hinge changes only its part in the hinge's plane.
  const Vec3 hinge = hinge_axis(middle);
  const Vec3 flat = lower - hinge * hinge.dot(lower);
  const float bend = std::atan2(hinge.dot(upper.cross(flat)), upper.dot(flat));
  const float cosine = (wanted.squaredNorm() - upper.squaredNorm() - lower.squaredNorm()) /
                       std::max(2 * upper.norm() * flat.norm(), 1e-6F);
  const float new_bend =
      std::clamp(std::acos(std::clamp(cosine, -1.F, 1.F)), std::clamp(bend, 0.F, kLeastBend), kMostBend);
  pose.rotations[middle] = (from_rotation_vector(hinge * (new_bend - bend)) * pose.rotations[middle]).normalized();

  // First keep the limb's direction by turning in its own plane, then aim it.
  const Vec3 reach = upper + pose.rotations[middle] * skeleton.offsets[end];
  const Quat kept = pose.rotations[top] * rotation_between(reach, upper + lower);
  pose.rotations[top] = (rotation_between(before, wanted) * kept).normalized();
  pose.rotations[end] = ((pose.rotations[top] * pose.rotations[middle]).conjugate() * end_in_base).normalized();
}

void set_world_rotation(Pose& pose, Joint joint, const Quat& rotation) {
  const Quat parent = joint == kPelvis ? Quat::Identity() : world_rotation(pose, kParent[joint]);
  pose.rotations[joint] = (parent.conjugate() * rotation).normalized();
}

}  // namespace understudy

#include "core/motion/ik.h"

#include <algorithm>

namespace understudy {
namespace {

Quat world_rotation(const Pose& pose, int joint) {
  return joint == kPelvis ? pose.rotations[kPelvis] : world_rotation(pose, kParent[joint]) * pose.rotations[joint];
}

Transform world_transform(const Pose& pose, const Skeleton& skeleton, int joint) {
  Transform own{Vec3::Zero(), pose.rotations[joint]};
  for (; joint != kPelvis; joint = kParent[joint]) {
    const Quat& parent = pose.rotations[kParent[joint]];
    own = {parent * (skeleton.offsets[joint] + own.position), parent * own.rotation};
  }
  return {pose.root + own.position, own.rotation};
}

/// The axis about which a positive angle bends the knee or elbow.
Vec3 hinge_axis(int joint) {
  if (joint == kLeftElbow) return -Vec3::UnitY();
  return joint == kRightElbow ? Vec3::UnitY() : Vec3::UnitX();
}

}  // namespace

[[gnu::flatten]] void solve_limb(Pose& pose, Joint end, const Vec3& goal, const Skeleton& skeleton) {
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
  // Angles are kept as their cosines and sines.
  const Vec2 bend = Vec2(upper.dot(flat), hinge.dot(upper.cross(flat))).normalized();
  const float wanted_cosine = (wanted.squaredNorm() - upper.squaredNorm() - lower.squaredNorm()) /
                              std::max(2 * upper.norm() * flat.norm(), 1e-6F);
  const float straightest = bend.y() < 0 ? 1 : std::clamp(bend.x(), std::cos(kLeastBend), 1.F);
  const float cosine = std::clamp(wanted_cosine, std::cos(kMostBend), straightest);
  const float sine = std::sqrt(1 - cosine * cosine);
  const Vec2 more(cosine * bend.x() + sine * bend.y(), sine * bend.x() - cosine * bend.y());
  const Vec2 half = more.x() >= 0 ? Vec2(1 + more.x(), more.y()) : Vec2(more.y(), 1 - more.x());
  const Vec3 axis = half.y() * hinge;
  pose.rotations[middle] = (Quat(half.x(), axis.x(), axis.y(), axis.z()) * pose.rotations[middle]).normalized();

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

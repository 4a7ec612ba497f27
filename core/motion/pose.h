#pragma once

#include <span>
#include <vector>

#include "core/motion/skeleton.h"

namespace understudy {

/// The actor at one moment. A default pose is the T-pose, standing at the origin.
struct Pose {
  Pose() { rotations.fill(Quat::Identity()); }

  Vec3 root{0, kRestPelvisHeight, 0};  ///< The pelvis, world space, metres.
  PerJoint<Quat> rotations;            ///< Each in its parent's frame; the pelvis's in the world's.
};

/// Every joint in world space.
struct WorldPose {
  PerJoint<Vec3> positions;
  PerJoint<Quat> rotations;
};

[[nodiscard]] WorldPose forward_kinematics(const Pose& pose, const Skeleton& skeleton = actor_skeleton());

/// For each of the poses.
[[nodiscard]] std::vector<WorldPose> forward_kinematics(std::span<const Pose> poses);

/// The pose whose joints have these world rotations.
[[nodiscard]] Pose from_world_rotations(const Vec3& root, const PerJoint<Quat>& rotations);

/// Radians about +Y; 0 faces +Z. It follows the line of the hips, so it stays steady when the body bends or lies down.
[[nodiscard]] float heading_of(const Quat& pelvis);
[[nodiscard]] inline float heading_of(const Pose& pose) { return heading_of(pose.rotations[kPelvis]); }

/// `a` at weight 0, `b` at weight 1.
[[nodiscard]] Pose blend(const Pose& a, const Pose& b, float weight);

/// Reflected in the plane x = 0, with left and right exchanged.
[[nodiscard]] Pose mirrored(const Pose& pose);

/// Turned about the origin by `turn` radians, then shifted.
[[nodiscard]] Pose moved(const Pose& pose, float turn, const Vec3& shift);

/// At ease at the origin, arms down, soles on the floor: where every take begins.
[[nodiscard]] Pose standing_pose();

}  // namespace understudy

#pragma once

#include <optional>
#include <span>

#include "core/retarget/bone_map.h"

namespace understudy {

/// An arm or a leg of the actor.
struct Limb {
  Joint top;
  Joint middle;
  Joint end;
  Vec3 hinge;  ///< A positive turn about it bends the limb, in the T-pose.

  [[nodiscard]] bool is_leg() const { return top == kLeftHip || top == kRightHip; }
  [[nodiscard]] Vec3 axis() const { return actor_skeleton().offsets[middle].normalized(); }
};

/// The legs, then the arms.
[[nodiscard]] std::array<Limb, 4> actor_limbs();

[[nodiscard]] float angle_between(const Vec3& a, const Vec3& b);

/// The rotation that turns +Y to `y`, and +X as near to `x` as it then can.
[[nodiscard]] Quat frame_along(const Vec3& y, const Vec3& x);

/// The coordinate axis, with its sign, that is nearest to a direction.
[[nodiscard]] Vec3 nearest_axis(const Vec3& direction);

/// One pose of a humanoid rig, read through its bone map. Bones' own axes mean something else in every rig, so
/// everything here goes by where the joints are.
class RigPose {
 public:
  /// Keeps references to both.
  RigPose(std::span<const Transform> world, const BoneMap& map) : world_(world), map_(&map) {}

  [[nodiscard]] bool has(int joint) const { return (*map_)[joint] >= 0; }
  [[nodiscard]] const Vec3& at(int joint) const { return world_[(*map_)[joint]].position; }
  [[nodiscard]] const Quat& rotation(int joint) const { return world_[(*map_)[joint]].rotation; }
  /// Midway between a left joint and its counterpart.
  [[nodiscard]] Vec3 between(Joint left) const { return (at(left) + at(kMirror[left])) / 2; }
  /// From a left joint's counterpart to it.
  [[nodiscard]] Vec3 across(Joint left) const { return at(left) - at(kMirror[left]); }
  [[nodiscard]] Vec3 upper(const Limb& limb) const { return at(limb.middle) - at(limb.top); }
  [[nodiscard]] Vec3 lower(const Limb& limb) const { return at(limb.end) - at(limb.middle); }
  [[nodiscard]] Vec3 trunk() const { return between(kLeftShoulder) - between(kLeftHip); }
  [[nodiscard]] float leg_length() const;

  /// Throws InputError if a limb, the hips or the trunk has next to no length.
  void check_proportions() const;

  /// How far this is from standing straight and square, in radians summed over the body. The arms do not count.
  [[nodiscard]] float slouch() const;

  /// The world rotations that put the actor in this pose, if spine, head, wrists and toes are taken to be at ease.
  /// A `designed` pose, as a rest pose is, is taken to be level and square when it nearly is.
  [[nodiscard]] PerJoint<Quat> actor_rotations(bool designed) const;

 private:
  void read_trunk(PerJoint<Quat>& rotations, bool designed) const;

  std::span<const Transform> world_;
  const BoneMap* map_;
};

}  // namespace understudy

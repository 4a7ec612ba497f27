#pragma once

#include "core/motion/pose.h"

namespace understudy {

/// The rigid body that hangs from a joint, and that joint's muscles. Lengths are metres, in the joint's frame.
struct Link {
  enum class Shape { None, CapsuleX, CapsuleY, Cuboid };
  float mass = 0;              ///< Kilograms.
  Shape shape = Shape::None;   ///< None for a link buried in its neighbours.
  Vec3 centre = Vec3::Zero();  ///< Of the shape and of the mass.
  Vec3 half = Vec3::Zero();    ///< Half the shape's extent along each axis.
  float stiffness = 0;         ///< N m / rad.
  float damping = 0;           ///< N m s / rad.
  float torque_limit = 0;      ///< N m.
  /// The range of each component of the joint quaternion's vector part: the sine of half the angle about that axis.
  Vec3 lowest = Vec3::Zero();
  Vec3 highest = Vec3::Zero();
  Vec3 inertia = Vec3::Zero();  ///< Principal moments about the centre, kg m^2.
};

inline constexpr int kLinkCount = 20;

/// The simulated joints, parents first: all but the toes, which are part of the feet.
inline constexpr std::array<int, kLinkCount> kLinks = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,
                                                       12, 13, 14, 15, 16, 17, 18, 19, 20, 21};

inline constexpr float kGravity = 9.81F;  ///< m/s^2.

/// What a body is made of. The world, the tracker and the tasks are all given one.
struct Anatomy {
  PerJoint<Link> links;
  Skeleton skeleton = actor_skeleton();

  /// Kilograms.
  [[nodiscard]] float mass() const;
  /// The nearest rotation that the joint can reach.
  [[nodiscard]] Quat within_limits(int joint, const Quat& rotation) const;
  /// The height of the lowest point of a link's shape.
  [[nodiscard]] float lowest_point(int joint, const WorldPose& pose) const;
  /// The height of the body's lowest point.
  [[nodiscard]] float lowest_point(const WorldPose& pose) const;
};

/// A person of 70 kg on the default skeleton.
[[nodiscard]] Anatomy adult_anatomy();

/// Whether two links stop each other. Those that overlap by construction don't.
[[nodiscard]] bool links_collide(int a, int b);

}  // namespace understudy

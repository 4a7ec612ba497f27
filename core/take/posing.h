#pragma once

#include "core/motion/pose.h"
#include "core/scene/scene.h"

namespace understudy {

inline constexpr std::array kKeyedParts = {kKeyedLegs, kKeyedTrunk, kKeyedLeftArm, kKeyedRightArm};

/// As files spell it: "legs", "left_arm".
[[nodiscard]] std::string_view keyed_part_name(KeyedPart part);
[[nodiscard]] KeyedPart keyed_part_of(int joint);

/// `base`, with some of its parts brought `weight` of the way to those of `other`.
[[nodiscard]] Pose with_parts(Pose base, const Pose& other, unsigned parts, float weight = 1);

/// `pose`, changed by `weight` times the difference between `from` and `to`.
[[nodiscard]] Pose offset_by(Pose pose, const Pose& from, const Pose& to, float weight = 1);

/// The mean distance between the two poses' joints, metres.
[[nodiscard]] float pose_distance(const Pose& a, const Pose& b);

/// The same over the joints that a key covers. Without the legs, the key's parts are hung on `pose`.
[[nodiscard]] float pose_miss(const Pose& pose, const PoseKey& key);

/// Where a pose stands, and how it faces.
[[nodiscard]] Start place_of(const Pose& pose);
/// The pose, turned and slid over the floor to a place.
[[nodiscard]] Pose placed_at(const Pose& pose, const Start& place);

/// The pose that a scene begins in: standing at its start, but for what is keyed at time 0.
[[nodiscard]] Pose opening_pose(const Scene& scene);
[[nodiscard]] Pose opening_pose(const Role& role);

/// Brings a joint toward `goal` (world space) by inverse kinematics. The feet stay where they are unless one is the
/// joint, and the trunk leans after a hand that the arm cannot bring there. Gives the parts that changed.
unsigned pull_joint(Pose& pose, Joint joint, const Vec3& goal);

}  // namespace understudy

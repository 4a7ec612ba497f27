#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "core/motion/geometry.h"

namespace understudy {

/// The actor's joints in SMPL's order: every parent comes before its children. The values index arrays.
// clang-format off
enum Joint : int {
  kPelvis, kLeftHip, kRightHip, kSpine1, kLeftKnee, kRightKnee, kSpine2, kLeftAnkle, kRightAnkle, kSpine3,
  kLeftFoot, kRightFoot, kNeck, kLeftCollar, kRightCollar, kHead, kLeftShoulder, kRightShoulder,
  kLeftElbow, kRightElbow, kLeftWrist, kRightWrist,
};
// clang-format on

inline constexpr int kJointCount = 22;

template <typename T>
using PerJoint = std::array<T, kJointCount>;

inline constexpr PerJoint<int> kParent = {-1, 0, 0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 9, 9, 12, 13, 14, 16, 17, 18, 19};

/// Each joint's counterpart on the other side of the body.
inline constexpr PerJoint<int> kMirror = {0, 2, 1, 3, 5, 4, 6, 8, 7, 9, 11, 10, 12, 14, 13, 15, 17, 16, 19, 18, 21, 20};

inline constexpr float kSoleDepth = 0.07F;         ///< Metres from the ankle joint down to the sole.
inline constexpr float kHeelReach = -0.05F;        ///< Metres ahead of the ankle.
inline constexpr float kBallReach = 0.13F;         ///< Metres ahead of the ankle.
inline constexpr float kRestPelvisHeight = 0.98F;  ///< Metres, in the T-pose.

[[nodiscard]] std::string_view joint_name(int joint);
[[nodiscard]] std::optional<Joint> find_joint(std::string_view name);

/// The lengths of the bones. Metres, in the T-pose, which faces +Z with its left at +X.
struct Skeleton {
  PerJoint<Vec3> offsets;  ///< From the parent to the joint.
  PerJoint<Vec3> tips;     ///< From a joint with no children to the tip of its bone; zero for the others.

  /// From the hip to the ankle.
  [[nodiscard]] float leg_length() const { return offsets[kLeftKnee].norm() + offsets[kLeftAnkle].norm(); }
};

/// The one that the networks learned on, and that takes are recorded on.
[[nodiscard]] const Skeleton& actor_skeleton();

}  // namespace understudy

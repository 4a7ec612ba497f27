#pragma once

#include <Eigen/Core>

namespace understudy {

// The tracker's inputs and outputs each have an even part, which stays the same when the world is mirrored, followed
// by an odd part, which changes sign. A policy that keeps the two apart treats left and right exactly alike.

inline constexpr int kEvenObservations = 142;
inline constexpr int kOddObservations = 139;
inline constexpr int kObservations = kEvenObservations + kOddObservations;
inline constexpr int kArmActions = 4;  ///< The last of each part.
inline constexpr int kEvenActions = 8 + kArmActions;
inline constexpr int kOddActions = 9 + kArmActions;
inline constexpr int kActions = kEvenActions + kOddActions;

using Observation = Eigen::Matrix<float, kObservations, 1>;
/// Rotation offsets for the hips, knees, ankles, lower spine, shoulders and elbows.
using Action = Eigen::Matrix<float, kActions, 1>;

}  // namespace understudy

#pragma once

#include <Eigen/Core>

namespace understudy {

// The tracker's inputs and outputs each have an even part, which stays the same when the world is mirrored, followed
// by an odd part, which changes sign. A policy that keeps the two apart treats left and right exactly alike.

inline constexpr int kEvenObservations = 119;
inline constexpr int kOddObservations = 119;
inline constexpr int kObservations = kEvenObservations + kOddObservations;
inline constexpr int kEvenActions = 8;
inline constexpr int kOddActions = 9;
inline constexpr int kActions = kEvenActions + kOddActions;

using Observation = Eigen::Matrix<float, kObservations, 1>;
/// Rotation offsets for the hips, knees, ankles and lower spine.
using Action = Eigen::Matrix<float, kActions, 1>;

}  // namespace understudy

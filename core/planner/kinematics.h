#pragma once

#include "core/planner/features.h"

namespace understudy {

inline constexpr int kBodyPoints = kJointCount + 4;

/// The joints, then the sole points. World space.
using BodyPoints = std::array<Vec3, kBodyPoints>;

/// Where the body is at each row of features, the first of which stands at `start`.
[[nodiscard]] std::vector<BodyPoints> body_points(const Matrix& features, const Stance& start);

/// From a loss's gradient with respect to `points`, which body_points gave, to that with respect to the features.
[[nodiscard]] Matrix body_points_backward(const Matrix& features, const Stance& start,
                                          std::span<const BodyPoints> points, std::span<const BodyPoints> gradients);

}  // namespace understudy

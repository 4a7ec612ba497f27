#pragma once

#include <gtest/gtest.h>

#include <algorithm>

#include "core/base/random.h"
#include "core/nn/minimise.h"

namespace understudy {

inline Matrix random_matrix(Eigen::Index rows, Eigen::Index columns, std::uint64_t seed) {
  Random random(seed);
  Matrix matrix(rows, columns);
  std::generate_n(matrix.data(), matrix.size(), [&random] { return random.normal(); });
  return matrix;
}

/// Compares an objective's gradient with central differences of length `step`: along itself, which checks its size,
/// and along random directions, which would show any part that is missing.
inline testing::AssertionResult matches_differences(const Objective& objective, const Matrix& point, float step) {
  constexpr float kTolerance = 0.03F;  // Of the slope to be expected in each direction.
  Matrix gradient;
  Matrix unused;
  objective(point, gradient);
  if (!(gradient.norm() > 0)) return testing::AssertionFailure() << "there is no gradient";
  for (int trial = 0; trial < 4; ++trial) {
    const Matrix direction = (trial == 0 ? gradient : random_matrix(point.rows(), point.cols(), trial)).normalized();
    const float typical =
        trial == 0 ? gradient.norm() : 3 * gradient.norm() / std::sqrt(static_cast<float>(point.size()));
    const float measured =
        (objective(point + step * direction, unused) - objective(point - step * direction, unused)) / (2 * step);
    const float claimed = gradient.cwiseProduct(direction).sum();
    if (!(std::abs(measured - claimed) < kTolerance * typical)) {
      return testing::AssertionFailure() << "direction " << trial << ": " << claimed << ", but measured " << measured;
    }
  }
  return testing::AssertionSuccess();
}

/// The same for a function of matrices and its `backward`, through a random weighting of the output.
inline testing::AssertionResult matches_differences(const std::function<Matrix(const Matrix&)>& forward,
                                                    const std::function<Matrix(const Matrix&)>& backward,
                                                    const Matrix& point, float step) {
  const Matrix centre = forward(point);
  const Matrix weights = random_matrix(centre.rows(), centre.cols(), 99);
  const Matrix claimed = backward(weights);
  const auto objective = [&](const Matrix& at, Matrix& gradient) {
    gradient = claimed;
    return (forward(at) - centre).cwiseProduct(weights).sum();
  };
  return matches_differences(objective, point, step);
}

}  // namespace understudy

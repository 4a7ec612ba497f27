#pragma once

#include <functional>

#include "core/nn/matrix.h"

namespace understudy {

/// Gives the cost at a point, which is never negative, and writes the gradient there.
using Objective = std::function<float(const Matrix& point, Matrix& gradient)>;

/// The best point that L-BFGS finds in that many evaluations, the first being of `start`.
/// No step is longer than `longest_step`, in the Euclidean norm.
[[nodiscard]] Matrix minimise(const Objective& objective, Matrix start, int evaluations, float longest_step);

}  // namespace understudy

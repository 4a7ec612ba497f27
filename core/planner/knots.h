#pragma once

#include <map>
#include <vector>

#include "core/motion/geometry.h"

namespace understudy {

/// Corrections at some frames after frame 0.
using Knots = std::map<int, Vec3>;

[[nodiscard]] inline Vec3 capped(const Vec3& vector, float length) {
  return vector * std::min(1.F, length / (vector.norm() + 1e-9F));
}

/// Passes through the knots from zero at frame 0, as fast as `progress` rises, and holds the last.
[[nodiscard]] std::vector<Vec3> spread_along(const Knots& knots, const std::vector<float>& progress);

/// Eases through the knots, and toward zero wherever none is within `span` frames. Zero at frame 0.
[[nodiscard]] Vec3 eased_through(const Knots& knots, int frame, float span);

}  // namespace understudy

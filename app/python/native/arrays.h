#pragma once

#include <pybind11/numpy.h>

#include <span>

#include "core/motion/pose.h"

namespace understudy {

using Floats = pybind11::array_t<float>;

/// A position, then a quaternion x, y, z, w.
inline constexpr int kTransformWidth = 7;

/// Poses x joints x 3, in world space.
[[nodiscard]] Floats joint_position_array(std::span<const Pose> poses);
/// Poses x joints x 4, each in its parent's frame.
[[nodiscard]] Floats joint_rotation_array(std::span<const Pose> poses);

void write_transform(const Transform& transform, float* row);

}  // namespace understudy

#pragma once

#include <pybind11/numpy.h>

#include <algorithm>
#include <utility>

#include "core/motion/motion.h"
#include "core/planner/features.h"

namespace understudy {

using FloatArray = pybind11::array_t<float, pybind11::array::c_style | pybind11::array::forcecast>;
/// Root positions [frames, 3] and local quaternions x, y, z, w [frames, 22, 4], at kPlanFps.
using MotionArrays = std::pair<FloatArray, FloatArray>;

inline Matrix to_matrix(const FloatArray& array, Eigen::Index columns) {
  if (array.size() % columns != 0) throw pybind11::value_error("an array has the wrong shape");
  return Eigen::Map<const Matrix>(array.data(), array.size() / columns, columns);
}

inline FloatArray to_array(const Matrix& matrix) { return FloatArray({matrix.rows(), matrix.cols()}, matrix.data()); }

inline Motion to_motion(const MotionArrays& arrays) {
  const auto& [roots, rotations] = arrays;
  if (rotations.size() != roots.size() / 3 * kJointCount * 4) throw pybind11::value_error("frame counts differ");
  Motion motion{kPlanFps, std::vector<Pose>(roots.size() / 3)};
  const float* root = roots.data();
  const float* rotation = rotations.data();
  for (Pose& pose : motion.poses) {
    pose.root = Vec3(std::exchange(root, root + 3));
    for (Quat& joint : pose.rotations) joint = Quat(std::exchange(rotation, rotation + 4)).normalized();
  }
  return motion;
}

inline MotionArrays to_arrays(const Motion& motion) {
  MotionArrays arrays{FloatArray({motion.frames(), 3}), FloatArray({motion.frames(), kJointCount, 4})};
  float* root = arrays.first.mutable_data();
  float* rotation = arrays.second.mutable_data();
  for (const Pose& pose : motion.poses) {
    root = std::copy_n(pose.root.data(), 3, root);
    for (const Quat& joint : pose.rotations) rotation = std::copy_n(joint.coeffs().data(), 4, rotation);
  }
  return arrays;
}

}  // namespace understudy

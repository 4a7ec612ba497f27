#pragma once

#include "core/acting/performance.h"

namespace understudy {

/// A learned gait that can be taken at any length of stride, and so at any speed.
class GaitLoop {
 public:
  static constexpr float kLongestStride = 1.3F;  ///< Times its own.

  /// The performance must be a gait.
  explicit GaitLoop(Performance performance);

  [[nodiscard]] const Performance& performance() const { return performance_; }
  [[nodiscard]] float pace() const { return pace_; }  ///< Its own, m/s.
  /// The direction of travel from the way the body faces, radians: pi for walking backward.
  [[nodiscard]] float bearing() const { return bearing_; }
  /// On hands and knees, or lower.
  [[nodiscard]] bool low() const { return low_; }
  [[nodiscard]] Eigen::Index frames() const { return strides_.back().cycle.rows(); }

  /// `stride` is times its own.
  [[nodiscard]] Row at(double frame, float stride) const;
  /// How far the pelvis is from going straight and evenly, as the mean heading sees it.
  [[nodiscard]] Stance sway(double frame) const;

 private:
  static constexpr std::array<float, 3> kStrides = {0.2F, 1, kLongestStride};

  Performance performance_;
  std::array<Line, kStrides.size()> strides_;
  std::vector<Stance> sways_;
  float pace_ = 0;
  float bearing_ = 0;
  bool low_ = false;
};

}  // namespace understudy

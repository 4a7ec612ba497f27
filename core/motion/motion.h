#pragma once

#include <vector>

#include "core/motion/pose.h"

namespace understudy {

/// Poses at a steady rate, the first at time 0.
struct Motion {
  float fps = 30;
  std::vector<Pose> poses;

  [[nodiscard]] int frames() const { return static_cast<int>(poses.size()); }
  /// From the first pose to the last.
  [[nodiscard]] double seconds() const { return poses.empty() ? 0 : (frames() - 1) / static_cast<double>(fps); }
};

/// The pose at any time, on a cubic through the frames. Times outside the motion give its ends. Needs one frame.
[[nodiscard]] Pose sample(const Motion& motion, double seconds);

[[nodiscard]] Motion resampled(const Motion& motion, float fps);

}  // namespace understudy

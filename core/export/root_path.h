#pragma once

#include "core/motion/motion.h"

namespace understudy {

/// Where a root bone on the floor is at any time: under the pelvis, without its sway and its twist.
class RootPath {
 public:
  explicit RootPath(const Motion& motion);

  [[nodiscard]] Transform at(double seconds) const;

 private:
  float fps_;
  std::vector<Vec3> places_;  ///< For each frame: x, the heading in radians, and z.
};

}  // namespace understudy

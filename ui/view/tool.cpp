#include "ui/view/tool.h"

namespace understudy {

std::optional<std::size_t> Pointer::grab(const std::vector<Vec3>& points) const {
  float nearest = 0.07F;
  std::optional<std::size_t> grabbed;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const std::optional<Vec2> seen = camera.project(points[i]);
    if (!seen || (*seen - screen).norm() >= nearest) continue;
    nearest = (*seen - screen).norm();
    grabbed = i;
  }
  return grabbed;
}

}  // namespace understudy

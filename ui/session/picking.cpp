#include "ui/session/picking.h"

#include <algorithm>

#include "core/scene/distance.h"

namespace understudy {
namespace {

constexpr float kTouching = 0.002F;  ///< Metres.

/// How far the eye may usefully point: farther from higher up.
float sight_limit(const Ray& ray) { return 12 + 5 * ray.origin.y(); }

}  // namespace

std::optional<Vec3> pick_floor(const Ray& ray) {
  const std::optional<Vec3> point = ray.meet(Vec3::Zero(), Vec3::UnitY());
  if (!point || (*point - ray.origin).norm() > sight_limit(ray)) return std::nullopt;
  return at_height(on_floor(*point), 0);
}

std::optional<Hit> pick(const Ray& ray, std::span<const PlacedProp> props) {
  std::optional<Hit> hit;
  float nearest = 200;
  if (const std::optional<Vec3> floor = pick_floor(ray)) {
    hit = Hit{*floor, std::nullopt};
    nearest = (*floor - ray.origin).norm();
  }
  for (const PlacedProp& placed : props) {
    // Stepping by the distance to the prop never steps through it.
    for (float travelled = 0; travelled < nearest;) {
      const float gap = std::abs(signed_distance(placed, ray.at(travelled)));
      if (gap < kTouching) {
        nearest = travelled;
        hit = Hit{ray.at(travelled), placed};
      }
      travelled += std::max(gap, kTouching);
    }
  }
  return hit;
}

}  // namespace understudy

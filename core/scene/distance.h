#pragma once

#include <span>

#include "core/scene/prop.h"

namespace understudy {

/// Metres from a world point to a prop's surface; negative inside. A mesh's inside is behind its nearest triangle.
[[nodiscard]] float signed_distance(const PlacedProp& placed, const Vec3& point);

/// The least over all the props; infinity if there are none.
[[nodiscard]] float signed_distance(std::span<const PlacedProp> props, const Vec3& point);

/// The outline of a prop seen from above: a rectangle with rounded corners.
struct Footprint {
  Vec2 centre = Vec2::Zero();
  Vec2 axis = Vec2::UnitX();  ///< The direction of its width.
  Vec2 half = Vec2::Zero();   ///< Without the rounding.
  float rounding = 0;
  float bottom = 0;  ///< Heights, metres.
  float top = 0;

  /// Metres from a floor point to the outline; negative inside.
  [[nodiscard]] float distance(const Vec2& point) const;
};

[[nodiscard]] Footprint footprint(const PlacedProp& placed);

}  // namespace understudy

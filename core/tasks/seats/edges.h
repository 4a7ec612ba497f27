#pragma once

#include "core/tasks/walking/walk.h"

namespace understudy {

inline constexpr float kSeatedPelvis = 0.145F;  ///< Metres from the seat up to the pelvis joint.
inline constexpr float kSeatInset = 0.15F;      ///< Metres from the seat's edge back to the pelvis.
inline constexpr float kStandOff = 0.27F;       ///< Metres from the edge out to where one stands before sitting.

/// A point on a prop's edge where one can sit, facing out.
struct Edge {
  Vec2 point;
  float heading = 0;
  float height = 0;
  float slant = 0;  ///< Radians by which the sitter is turned from facing straight out.
  float stand_off = kStandOff;
  float inset = kSeatInset;

  [[nodiscard]] Spot before() const { return {point + stand_off * facing(heading), heading + slant}; }
  [[nodiscard]] Vec3 pelvis() const { return at_height(point - inset * facing(heading), height + kSeatedPelvis); }
};

/// The height of a prop's top at a floor point within its outline.
[[nodiscard]] float top_at(const PlacedProp& placed, const Vec2& point);

/// Along an edge, the way to the prop's -Z end, where a bed has its pillow.
[[nodiscard]] Vec2 headward_of(const PlacedProp& bed, const Edge& edge);

/// Where one can sit on a prop; with `lengthwise`, so as to lie down along it.
[[nodiscard]] std::vector<Edge> edges_of(const PlacedProp& placed, bool lengthwise);

/// The fixed prop that the pelvis rests on, if any.
[[nodiscard]] const PlacedProp* support_of(const Context& context);

}  // namespace understudy

#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/scene/distance.h"

namespace understudy {

/// The room that a walker needs, metres from its middle to the nearest prop.
struct Margins {
  float least = 0.27F;
  float liked = 0.7F;  ///< Nearer than this costs extra.
};

/// The outlines of the props that are in a walker's way: those that reach between its soles, which are at the height
/// `level`, and its head.
[[nodiscard]] std::vector<Footprint> obstacles_among(std::span<const PlacedProp> props, float level = 0);

/// Metres from a floor point to the nearest obstacle; infinity if there are none.
[[nodiscard]] float clearance(std::span<const Footprint> obstacles, const Vec2& point);

/// A smoothed A* route that starts at `from` and ends at `to`, or nothing if there is no way. Either end may lie
/// nearer to an obstacle than the margins allows, as when leaving a sofa, but `to` not inside one.
[[nodiscard]] std::optional<std::vector<Vec2>> find_route(std::span<const Footprint> obstacles, const Vec2& from,
                                                          const Vec2& to, const Margins& margins = {});

[[nodiscard]] float route_length(std::span<const Vec2> route);

/// The point that far along a route, or its end.
[[nodiscard]] Vec2 along_route(std::span<const Vec2> route, float distance);

/// How far along a route its nearest point to `point` lies, looking only between two distances along it.
[[nodiscard]] float progress_on_route(std::span<const Vec2> route, const Vec2& point, float from, float to);

}  // namespace understudy

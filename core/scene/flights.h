#pragma once

#include <functional>

#include "core/scene/navigation.h"

namespace understudy {

inline constexpr float kSameLevel = 0.04F;  ///< Metres by which ground may differ and still be walked as flat.

/// A straight way from standing room on one level to another: a step, a staircase or a ramp. Both ends are on the
/// ground.
struct Flight {
  Vec3 from = Vec3::Zero();
  Vec3 to = Vec3::Zero();
  bool backward = false;  ///< Taken facing `from`, for want of room to turn.
  bool underway = false;  ///< The walker is on it already.
};

/// What is in the way of a walker on ground of this height: props, but for those `left_out`, and drops.
[[nodiscard]] std::vector<Footprint> obstacles_on(std::span<const PlacedProp> props, float level,
                                                  const std::function<bool(const Prop&)>& left_out);

/// Whether the ground around a point on it is flat for far enough to turn round.
[[nodiscard]] bool has_standing_room(std::span<const PlacedProp> props, const Vec3& point);

/// The ways up onto a prop along its own axes, and on to the first landing. On a wide one some are near `walker`.
[[nodiscard]] std::vector<Flight> flights_onto(std::span<const PlacedProp> props, const PlacedProp& placed,
                                               const Vec2& walker);

/// The ways on for a walker that has no room to turn: forward first, then backward.
[[nodiscard]] std::vector<Flight> flights_from(std::span<const PlacedProp> props, const Vec3& place, float heading);

/// The flights of the shortest way to a point on the ground; none if it can be walked to, and nothing if there is no
/// way. With `anywhere`, any place on its level will do, and the nearest to it is best.
[[nodiscard]] std::optional<std::vector<Flight>> find_flights(std::span<const PlacedProp> props, const Vec3& from,
                                                              float heading, const Vec3& to, bool anywhere = false);

}  // namespace understudy

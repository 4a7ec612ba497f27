#pragma once

#include <optional>
#include <span>

#include "core/scene/prop.h"

namespace understudy {

inline constexpr float kHighestStep = 0.42F;  ///< Metres that one step may rise or drop.

/// Whether feet may be put on it: it is fixed, and its top is wide enough for a sole.
[[nodiscard]] bool bears_feet(const Prop& prop);

/// The height of a fixed prop's highest surface straight under a point; nothing if there is none.
[[nodiscard]] std::optional<float> top_under(const PlacedProp& placed, const Vec3& point);

/// The height of the ground straight under a point: the top of a prop that bears feet, or else the floor.
[[nodiscard]] float ground_under(std::span<const PlacedProp> props, const Vec3& point);

}  // namespace understudy

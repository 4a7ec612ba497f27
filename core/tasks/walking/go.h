#pragma once

#include "core/tasks/walking/walk.h"

namespace understudy {

/// Walks to a point on whatever level it is, along a path, or to a place that stands in some relation to a prop.
Routine go(Context& context, const Step& step, const deeds::Go& order);

/// The nearest point with `room` metres around it, going out from a prop's middle along `heading` or near to that.
[[nodiscard]] std::optional<Vec2> open_ground(std::span<const Footprint> obstacles, const Footprint& outline,
                                              float heading, float room);

}  // namespace understudy

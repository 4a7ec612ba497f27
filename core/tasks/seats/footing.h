#pragma once

#include "core/tasks/context.h"

namespace understudy {

/// A place for each ankle, the left first.
using Footing = std::array<Vec3, 2>;

/// Where a sitter's feet belong: flat on the floor, as near as they are now to being under the knees.
[[nodiscard]] Footing footing_of(const Context& context);

/// A seated body's feet carry little, so from plan to plan they would wander off the floor.
void plant_feet(Context& context, const Footing& footing);

}  // namespace understudy

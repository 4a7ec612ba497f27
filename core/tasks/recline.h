#pragma once

#include "core/scene/distance.h"
#include "core/tasks/context.h"

namespace understudy {

// Moves on a bed, whose outline's `top` is that of its mattress. Left to itself the planner rolls onto its side, as one
// does on a floor, and so over the edge. These keep the plan on its back.

/// Turns a sitter on its seat to within `near_enough` radians of a heading: it leans back on its hands, tucks up its
/// legs, and pushes itself round.
Routine swivel_on(Context& context, Footprint bed, float heading, float near_enough);

/// From sitting with the legs along the bed to lying flat.
Routine lie_back_on(Context& context, Footprint bed, std::string prompt);

/// From lying to sitting, with the legs still on the bed.
Routine sit_up_on(Context& context, Footprint bed);

/// From leaning back at the edge to sitting upright, with the shins hanging.
Routine drop_legs_from(Context& context, Footprint bed);

/// Keeps the plan of one who lies from rolling over, with the legs as they are in `lying`.
void keep_on_back(Motion& plan, const Pose& lying);

}  // namespace understudy

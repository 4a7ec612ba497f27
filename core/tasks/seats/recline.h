#pragma once

#include "core/scene/distance.h"
#include "core/tasks/context.h"

namespace understudy {

/// What is lain on.
struct Bed : Footprint {
  bool backed =
      false;  ///< It is a sofa, with little room to lean or to roll. A light wire helps there if assist is auto.
};

// Moves on a bed, whose `top` is that of its mattress. Left to itself the planner rolls onto its side, as one does on a
// floor, and so over the edge. These keep the plan on its back.

/// Turns a sitter on its seat to within `near_enough` radians of a heading: it leans back on its hands, tucks up its
/// legs, and pushes itself round.
Routine swivel_on(Context& context, Bed bed, float heading, float near_enough);

/// From sitting with the legs along the bed to lying flat with the feet toward `heading`, by a learned action.
Routine lie_back_on(Context& context, Bed bed, float heading);

/// From lying to sitting, with the legs still on the bed, likewise.
Routine sit_up_on(Context& context, Bed bed);

/// From leaning back at the edge to sitting upright, with the shins hanging.
Routine drop_legs_from(Context& context, Bed bed);

}  // namespace understudy

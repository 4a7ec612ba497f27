#pragma once

#include "core/tasks/loads/load.h"

namespace understudy {

/// Walks to a box or a ball and lifts it between the palms, with whatever is stacked on it. It ends holding it, high
/// enough to put it on something `clearing` metres above the ground. If it slips, it is picked up again.
/// Here and below, an item is handled with one hand: see fetch.h.
Routine pick_up(Context& context, std::string name, float clearing = 0);

/// Lifts a prop unless it is held already, walks it over and sets its underside down at `goal`.
Routine carry_to(Context& context, std::string name, Vec3 goal, std::string style);

/// Sets down a load, or what is held: on a prop, at a point, or else on the ground nearby.
Routine put_down(Context& context, const deeds::PutDown& order, std::string way);

/// The middle of the surface on which something can be put: a prop's top, or a seat.
[[nodiscard]] Vec3 top_of(const PlacedProp& placed);

}  // namespace understudy

#pragma once

#include "core/tasks/seats/edges.h"

namespace understudy {

/// Walks to the best edge of a prop and sits down on it. `chosen` is that edge.
Routine take_seat(Context& context, const std::string& name, bool lengthwise, Edge& chosen);

/// From sitting with the feet on the floor to standing.
Routine rise_from_seat(Context& context);

}  // namespace understudy

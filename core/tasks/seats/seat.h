#pragma once

#include "core/tasks/seats/edges.h"

namespace understudy {

/// Walks to the best edge of the step's prop and sits down on it. `chosen` is that edge.
Routine take_seat(Context& context, const Step& step, bool lengthwise, Edge& chosen);

/// From sitting with the feet on the floor to standing.
Routine rise_from_seat(Context& context);

}  // namespace understudy

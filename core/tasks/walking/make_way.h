#pragma once

#include "core/tasks/context.h"

namespace understudy {

/// Whether an actor stands with nothing to do, and so would step aside for this other one.
[[nodiscard]] bool would_make_way(const Context& idler, const Context& other);

/// Stands on a spot for ever, but steps off another's route or out of the sweep of a door that another moves.
Routine stand_by(Context& context, Vec2 point);

}  // namespace understudy

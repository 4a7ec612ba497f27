#pragma once

#include "core/tasks/context.h"

namespace understudy {

/// Takes an item unless it is held, and throws it with one arm at a point, or else ahead.
Routine fling_item(Context& context, std::string name, std::optional<Vec3> mark);

/// Lets go of the step's prop, or of whatever is held.
Routine drop(Context& context, const Step& step);

}  // namespace understudy

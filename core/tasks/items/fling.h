#pragma once

#include "core/tasks/context.h"

namespace understudy {

/// Takes an item unless it is held, and throws it with one arm at a point, or else ahead.
Routine fling_item(Context& context, std::string name, std::optional<Vec3> mark);

/// Lets go of a load, or of whatever is held.
Routine drop(Context& context, const deeds::Drop& order);

}  // namespace understudy

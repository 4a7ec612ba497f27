#pragma once

#include "core/tasks/context.h"

namespace understudy {

/// Slides a bulky box along the ground by the hands: to the goal's point, up to its prop, or else a little way on.
/// One that is small enough to lift is carried there instead, with a notice.
Routine push_along(Context& context, const deeds::Push& order);

}  // namespace understudy

#pragma once

#include "core/tasks/context.h"

namespace understudy {

/// Slides a bulky box along the ground by the hands: to the step's `to`, up to its `other`, or else a little way on.
/// One that is small enough to lift is carried there instead, with a notice.
Routine push_along(Context& context, const Step& step);

}  // namespace understudy

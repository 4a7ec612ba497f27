#pragma once

#include "core/tasks/context.h"

namespace understudy {

/// Walks up to the leaf, on the side that the actor is on, and raps on it three times.
Routine knock_on_door(Context& context, const Step& step, const deeds::Knock& order);

}  // namespace understudy

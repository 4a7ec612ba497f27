#pragma once

#include "core/tasks/context.h"

namespace understudy {

// Each sends a ball or a small box at the step's `other` or `to`, or else straight on. A wide miss is a notice.

/// Lines up behind it and kicks it along the ground.
Routine kick_at(Context& context, const Step& step);

/// Picks it up unless it is held, goes within range, and tosses it with both hands.
Routine throw_at(Context& context, const Step& step);

}  // namespace understudy

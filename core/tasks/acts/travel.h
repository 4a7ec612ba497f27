#pragma once

#include "core/tasks/acts/follow.h"

namespace understudy {

/// Acts a gait with no place to go to: for its steps, its metres or for ever, and no farther than a wall. With `flows`
/// it does not stop at its end, if the next step goes on.
Routine act_gait(Context& context, const Performance& phase, Following following, bool flows);

}  // namespace understudy

#pragma once

#include "core/tasks/context.h"

namespace understudy {

/// Stands in character until the step's moment is `lead` seconds off. Ends at once if it has no time or is late.
Routine wait_for_cue(Context& context, float lead);

}  // namespace understudy

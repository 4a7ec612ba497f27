#pragma once

#include "core/tasks/context.h"

namespace understudy {

/// Walks up to a free prop and hits it with a limb until it topples, or swings if it hangs.
Routine strike(Context& context, const Step& step, const deeds::Strike& order);

/// One punch at another actor, this many metres above the ground. A later attempt goes deeper.
Routine strike_at(Context& context, const Step& step, const deeds::Punch& order, float height, int attempt);

}  // namespace understudy

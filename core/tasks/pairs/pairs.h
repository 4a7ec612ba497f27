#pragma once

#include "core/tasks/context.h"

namespace understudy {

/// Arranges a step that takes two, and plays the leader's part.
Routine lead_pair(Context& context, const Step& step);

/// Plays the partner's part in whatever the actor that the step names is about.
Routine join_pair(Context& context, const deeds::Join& order);

}  // namespace understudy

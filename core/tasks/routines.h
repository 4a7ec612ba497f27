#pragma once

#include "core/tasks/context.h"

namespace understudy {

/// What does a step, which must outlive it. An act has no end of its own: the director ends it when its time is up.
Routine routine_for(Context& context, const Step& step);

}  // namespace understudy

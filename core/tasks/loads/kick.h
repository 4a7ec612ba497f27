#pragma once

#include "core/tasks/context.h"

namespace understudy {

/// Lines up behind a ball or a small box, and kicks it along the ground at its target.
Routine kick_at(Context& context, const Step& step, const deeds::Kick& order);

}  // namespace understudy

#pragma once

#include "core/tasks/context.h"

namespace understudy {

/// Runs a routine to its end, and each frame lets `overlay` add to what it intends.
Routine overlaid(Context& context, Routine routine, std::function<void()> overlay);

}  // namespace understudy

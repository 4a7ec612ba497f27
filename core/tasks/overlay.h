#pragma once

#include "core/tasks/context.h"

namespace understudy {

/// Has `bend` adjust each pose of the next plan, after whatever shapes it already. It is given the pose's seconds.
void add_shape(Context& context, std::function<void(Pose&, float)> bend);

/// Runs a routine to its end, and each frame lets `overlay` add to what it intends.
Routine overlaid(Context& context, Routine routine, std::function<void()> overlay);

}  // namespace understudy

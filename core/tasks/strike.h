#pragma once

#include "core/tasks/cue.h"

namespace understudy {

/// Walks up to a free prop and hits it with a limb until it topples, or swings if it hangs.
Routine strike(Cue& cue, const Step& step);

/// Walks within reach of a point and touches it.
Routine reach(Cue& cue, const Step& step);

}  // namespace understudy

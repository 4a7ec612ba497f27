#pragma once

#include "core/tasks/cue.h"

namespace understudy {

/// Lifts a box between the palms, with whatever is stacked on it, walks it over and sets it down. Only friction holds
/// it; if it slips, it is picked up again.
Routine carry(Cue& cue, const Step& step);

}  // namespace understudy

#pragma once

#include "core/tasks/pairs/meeting.h"

namespace understudy {

void arrange_dance(Meeting& meeting);

/// Both dance their parts of a learned step, hand in hand, for the step's seconds.
Routine dance_together(Context& context, Meeting& meeting, int side);

}  // namespace understudy

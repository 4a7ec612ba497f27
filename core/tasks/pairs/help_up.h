#pragma once

#include "core/tasks/pairs/meeting.h"

namespace understudy {

void arrange_helping(Meeting& meeting);

/// The leader offers a hand, and the partner takes it as soon as it can be reached on the way up.
Routine help_up(Context& context, Meeting& meeting, int side);

}  // namespace understudy

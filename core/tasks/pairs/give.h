#pragma once

#include "core/tasks/pairs/meeting.h"

namespace understudy {

/// For a leader who holds the load.
void arrange_giving(Meeting& meeting);

/// An item goes from one hand to another, and a box or a ball from two palms to two.
Routine hand_over(Context& context, Meeting& meeting, int side);

}  // namespace understudy

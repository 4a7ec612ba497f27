#pragma once

#include "core/tasks/pairs/meeting.h"

namespace understudy {

// Each `arrange_` is the leader's, and comes before both play their parts.

void arrange_handshake(Meeting& meeting);
Routine shake_hands(Context& context, Meeting& meeting, int side);

void arrange_high_five(Meeting& meeting);
Routine high_five(Context& context, Meeting& meeting, int side);

/// A hand that holds no item: the one that is preferred if it can be. Throws TaskFailed if both are full.
[[nodiscard]] Joint empty_hand(const Context& context, Joint preferred = kRightWrist);

}  // namespace understudy

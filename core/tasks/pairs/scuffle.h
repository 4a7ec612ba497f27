#pragma once

#include "core/tasks/pairs/meeting.h"

namespace understudy {

// The partner is moved by the blow and by its own legs, and by nothing else.

void arrange_shove(Meeting& meeting);
Routine shove_partner(Context& context, Meeting& meeting, int side);

void arrange_punch(Meeting& meeting);
Routine punch_partner(Context& context, Meeting& meeting, int side);

}  // namespace understudy

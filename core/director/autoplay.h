#pragma once

#include "core/base/random.h"
#include "core/tasks/cue.h"

namespace understudy {

/// A task that suits the room as it is now, drawn at random.
[[nodiscard]] Step draw_task(const Cue& cue, Random& random);

}  // namespace understudy

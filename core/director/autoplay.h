#pragma once

#include "core/base/random.h"
#include "core/tasks/context.h"

namespace understudy {

/// A task that suits the room as it is now, drawn at random.
[[nodiscard]] Step draw_task(const Context& context, Random& random);

}  // namespace understudy

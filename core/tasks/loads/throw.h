#pragma once

#include "core/tasks/context.h"

namespace understudy {

/// Picks a prop up unless it is held, goes within range of its target, and throws it: an item with one hand, and a
/// ball or a small box with both.
Routine throw_at(Context& context, const Step& step, const deeds::Throw& order);

}  // namespace understudy

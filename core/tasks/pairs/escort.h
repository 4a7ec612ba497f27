#pragma once

#include "core/tasks/context.h"

namespace understudy {

/// Keeps a few steps behind another actor: for the step's seconds, or else until that one has come to stay.
Routine follow_actor(Context& context, const Step& step, const deeds::Follow& order);

[[nodiscard]] bool is_bound_for_actor(const Context& context, const deeds::Go& order);

/// Walks up to another actor, wherever that one goes meanwhile, and ends facing it.
Routine go_to_actor(Context& context, const deeds::Go& order);

}  // namespace understudy

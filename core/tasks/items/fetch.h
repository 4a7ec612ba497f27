#pragma once

#include "core/tasks/context.h"

namespace understudy {

/// Walks to an item and takes it in a free hand, from the floor or from whatever it is on. Ends at once if it is held.
Routine take_item(Context& context, std::string name);

/// Takes an item unless it is held, and stands it at `goal`. The middle of a top stands for any free spot on it. With
/// no goal it goes on a top that is near, or else on the floor.
Routine set_item_down(Context& context, std::string name, std::optional<Vec3> goal);

}  // namespace understudy

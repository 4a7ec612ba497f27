#pragma once

#include "core/tasks/walk.h"

namespace understudy {

/// The door that has to be opened within `within` metres along the route from `progress`; null if there is none.
[[nodiscard]] const PlacedProp* door_ahead(const Context& context, const Walk& walk, float progress, float within);

/// Pushes or pulls a door open by its handle, unless it is. With `passing`, a push ends in stride in the doorway.
Routine open_door(Context& context, std::string name, std::string style, bool passing);

/// Shuts a door from the side that the actor is on.
Routine shut_door(Context& context, const Step& step);

Routine knock_on_door(Context& context, const Step& step);

/// Goes to the other side of a door, and opens it if need be.
Routine go_through_door(Context& context, const Step& step);

}  // namespace understudy

#pragma once

#include "core/scene/doorway.h"
#include "core/tasks/walking/walk.h"

namespace understudy {

/// Throws TaskFailed if there is no door of that name.
[[nodiscard]] Doorway doorway(const Context& context, const std::string& name);

/// The door that is now to be opened, for one who is `progress` metres along the route; null if there is none.
[[nodiscard]] const PlacedProp* door_ahead(const Context& context, const Walk& walk, float progress, bool last_leg);

/// For a way that is to be gone with both hands full: opens its doors first. A load that is held is put down for that,
/// and taken up again. The props in `past` are no obstacle.
Routine open_the_way(Context& context, Vec2 from, Vec2 to, std::vector<std::string> past);

/// Pushes or pulls a door open by its handle, unless it is. With `passing`, it ends in stride in the doorway.
Routine open_door(Context& context, std::string name, std::string style, bool passing);

/// Shuts a door from the side that the actor is on.
Routine shut_door(Context& context, const Step& step, const deeds::Shut& order);

/// Goes to the other side of a door, and opens it if need be.
Routine go_through_door(Context& context, const Step& step, const deeds::GoThrough& order);

}  // namespace understudy

#pragma once

#include <span>

#include "core/scene/prop.h"

namespace understudy {

/// A wall of the usual height and thickness between two points of the floor.
[[nodiscard]] Prop wall_between(const Vec2& from, const Vec2& to);

/// The end of a wall that is near a point, or else the point.
[[nodiscard]] Vec2 drawn_to_wall_end(const Vec2& point, std::span<const Prop> room);

/// If a door stands in a wall of the room, lines it up with that, and takes the wall out. Gives what is left of the
/// wall: a piece on each side, and a lintel. The first keeps the wall's name.
std::vector<Prop> open_doorway(Prop& door, std::vector<Prop>& room);

}  // namespace understudy

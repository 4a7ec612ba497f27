#include "ui/session/walls.h"

#include <algorithm>

namespace understudy {

Prop wall_between(const Vec2& from, const Vec2& to) {
  Prop wall = default_prop(PropType::Wall);
  wall.position = at_height((from + to) / 2, 0);
  wall.heading = wrapped(heading_of(Vec2(to - from)) - kPi / 2);
  wall.size.x() = (to - from).norm() + wall.size.z();  // Two that meet fill their corner.
  return wall;
}

Vec2 drawn_to_wall_end(const Vec2& point, std::span<const Prop> room) {
  constexpr float kPull = 0.3F;  // Metres.
  for (const Prop& wall : room) {
    if (wall.type != PropType::Wall || wall.position.y() > 1) continue;
    for (const float side : {-0.5F, 0.5F}) {
      Vec2 end = on_floor(placement(wall).to_world({side * (wall.size.x() - wall.size.z()), 0, 0}));
      if ((end - point).norm() < kPull) return end;
    }
  }
  return point;
}

std::vector<Prop> open_doorway(Prop& door, std::vector<Prop>& room) {
  constexpr float kWithin = 0.4F;  // Metres from the wall's middle line.
  constexpr float kJamb = 0.05F;   // Metres between the leaf and the wall, so that it swings.
  const float half = door.size.x() / 2 + kJamb;
  const auto holds_it = [&](const Prop& wall) {
    const Vec3 local = placement(wall).to_local(door.position).cwiseAbs();
    return wall.type == PropType::Wall && local.y() < kWithin && local.z() < kWithin && local.x() < wall.size.x() / 2 &&
           wall.size.x() >= 2 * half;
  };
  const auto found = std::ranges::find_if(room, holds_it);
  if (found == room.end()) return {};
  const Prop wall = *found;
  room.erase(found);
  const float end = wall.size.x() / 2;
  const float along = std::clamp(placement(wall).to_local(door.position).x(), half - end, end - half);
  door.position = placement(wall).to_world({along, 0, 0});
  door.heading = wrapped(wall.heading + (std::cos(door.heading - wall.heading) < 0 ? kPi : 0));
  std::vector<Prop> pieces;
  const auto keep = [&](float from, float to, float bottom) {
    if (to - from < kJamb || wall.size.y() - bottom < kJamb) return;
    Prop& piece = pieces.emplace_back(wall);
    if (pieces.size() > 1) piece.name = bottom > 0 ? "lintel" : prop_type_name(PropType::Wall);
    piece.position = placement(wall).to_world({(from + to) / 2, bottom, 0});
    piece.size = {to - from, wall.size.y() - bottom, wall.size.z()};
  };
  keep(-end, along - half, 0);
  keep(along + half, end, 0);
  keep(along - half, along + half, door.size.y() + kJamb);
  return pieces;
}

}  // namespace understudy

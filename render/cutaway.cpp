#include "render/cutaway.h"

#include <algorithm>

#include "core/figure/shapes.h"

namespace understudy {
namespace {

bool hides(const PlacedProp& wall, const Vec3& eye, const Pose& pose) {
  constexpr float kBeside = 1;  // Metres past its ends, so that it is down before the actor is behind it.
  const Vec3& size = wall.prop.size;
  const int across = size.z() <= size.x() ? 2 : 0;
  const Vec3 from = wall.transform.to_local(eye);
  const Vec3 feet = wall.transform.to_local(pose.root - kRestPelvisHeight * Vec3::UnitY());
  if (from[across] * feet[across] >= 0) return false;
  const Vec3 met = from + (feet - from) * (from[across] / (from[across] - feet[across]));
  return std::abs(met[2 - across]) < size[2 - across] / 2 + kBeside && met.y() < size.y();
}

}  // namespace

std::vector<PlacedProp> cut_away_walls(std::vector<PlacedProp>& props, const Vec3& eye, std::span<const Pose> cast) {
  constexpr float kKerb = 0.12F;  // Metres.
  const auto is_in_the_way = [&](const PlacedProp& placed) {
    return placed.prop.type == PropType::Wall && placed.prop.size.y() > kKerb &&
           std::ranges::any_of(cast, [&](const Pose& pose) { return hides(placed, eye, pose); });
  };
  std::vector<PlacedProp> walls;
  std::ranges::copy_if(props, std::back_inserter(walls), is_in_the_way);
  if (walls.empty()) return walls;
  std::erase_if(props, is_in_the_way);
  for (const PlacedProp& wall : walls) {
    if (wall.transform.position.y() < kRestPelvisHeight) props.emplace_back(wall).prop.size.y() = kKerb;
  }
  return walls;
}

void cut_away_walls(Shot& shot, std::span<const Pose> cast) {
  constexpr float kFaint = 0.3F;
  Ghost ghost{{}, rgb(0xc8ccd4), kFaint};
  for (const PlacedProp& wall : cut_away_walls(shot.props, shot.camera.eye(), cast)) {
    Mesh slab;
    add_cuboid(slab, {0, wall.prop.size.y() / 2, 0}, wall.prop.size / 2, 0.005F, ghost.colour);
    append(ghost.mesh, slab, wall.transform);
  }
  if (!ghost.mesh.triangles.empty()) shot.ghosts.insert(shot.ghosts.begin(), std::move(ghost));
}

}  // namespace understudy

#pragma once

#include <span>

#include "render/renderer.h"

namespace understudy {

/// Cuts down to a kerb each wall that stands between an eye and any of these poses, and gives those walls as they
/// were. What is built in above the floor, such as a lintel, is taken out.
std::vector<PlacedProp> cut_away_walls(std::vector<PlacedProp>& props, const Vec3& eye, std::span<const Pose> cast);

/// The same in a picture, where a faint ghost of each wall remains.
void cut_away_walls(Shot& shot, std::span<const Pose> cast);

}  // namespace understudy

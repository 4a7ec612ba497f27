#pragma once

#include "core/figure/physique.h"

namespace understudy {

/// The body's skin as a closed mesh with one vertex in each cubic cell, `cell` metres wide, that the skin crosses.
/// It has positions and triangles only.
[[nodiscard]] Mesh surface_net(const Physique& physique, const Eigen::AlignedBox3f& bounds, float cell);

}  // namespace understudy

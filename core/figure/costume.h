#pragma once

#include "core/figure/mesh.h"
#include "core/scene/scene.h"

namespace understudy {

/// The colour, sRGB, that tells an actor from the rest if it has none of its own. The first is the body's own.
[[nodiscard]] Vec3 stock_colour(int actor);

/// The actor's own colour, or else its stock colour. Unset leaves the body as it is made.
[[nodiscard]] std::optional<Vec3> colour_of(const Scene& scene, int actor);

/// Gives a mesh of one colour another, sRGB, and keeps its shading.
void paint(Mesh& mesh, const Vec3& colour);

}  // namespace understudy

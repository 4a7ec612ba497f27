#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "core/motion/geometry.h"

namespace understudy {

/// Coloured triangles, counter-clockwise from outside. Metres, Y up. The three vertex arrays are equally long.
struct Mesh {
  std::vector<Vec3> positions;
  std::vector<Vec3> normals;  ///< Unit length.
  std::vector<Vec3> colours;  ///< Linear RGB, 0 to 1.
  std::vector<std::array<std::uint32_t, 3>> triangles;
};

/// Adds `part` to `mesh`, moved by `transform`.
void append(Mesh& mesh, const Mesh& part, const Transform& transform = {});

/// Sets each normal to the area-weighted mean of its triangles'.
void compute_normals(Mesh& mesh);

}  // namespace understudy

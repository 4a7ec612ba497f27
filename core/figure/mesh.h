#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "core/motion/geometry.h"

namespace understudy {

struct Picture;

/// A run of a mesh's triangles whose colours are multiplied by a picture's.
struct Patch {
  std::size_t first = 0;
  std::size_t count = 0;
  std::shared_ptr<const Picture> picture;  ///< May be null.
  bool cut_out = false;                    ///< Where the picture is transparent, there is no surface.
  bool two_sided = false;
};

/// Coloured triangles, counter-clockwise from outside. Metres, Y up. The three vertex arrays are equally long.
struct Mesh {
  std::vector<Vec3> positions;
  std::vector<Vec3> normals;  ///< Unit length.
  std::vector<Vec3> colours;  ///< Linear RGB, 0 to 1.
  std::vector<std::array<std::uint32_t, 3>> triangles;
  std::vector<Vec2> uvs{};       ///< For each vertex, or empty. (0, 0) is a picture's top left.
  std::vector<Patch> patches{};  ///< They cover all the triangles, or there are none.
};

/// Adds `part` to `mesh`, moved by `transform`.
void append(Mesh& mesh, const Mesh& part, const Transform& transform = {});

/// Sets each normal to the area-weighted mean of its triangles'.
void compute_normals(Mesh& mesh);

}  // namespace understudy

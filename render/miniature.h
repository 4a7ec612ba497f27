#pragma once

#include "core/figure/mesh.h"
#include "core/figure/picture.h"

namespace understudy {

/// A square picture that a mesh fills, seen from three quarters, on a clear ground. It needs no OpenGL, and its edges
/// are not smoothed: draw it large and scale it down.
[[nodiscard]] Pixels miniature_of(const Mesh& mesh, int side);

}  // namespace understudy

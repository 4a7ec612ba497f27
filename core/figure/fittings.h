#pragma once

#include "core/figure/mesh.h"
#include "core/scene/prop.h"

namespace understudy {

// Each fills the prop's size, in its own frame.

[[nodiscard]] Mesh wall_mesh(const Prop& wall);
/// The leaf, with a handle on each face.
[[nodiscard]] Mesh door_mesh(const Prop& door);
/// An item that has no model.
[[nodiscard]] Mesh item_mesh(const Prop& item);

}  // namespace understudy

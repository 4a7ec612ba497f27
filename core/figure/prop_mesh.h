#pragma once

#include "core/figure/mesh.h"
#include "core/scene/prop.h"

namespace understudy {

/// How a prop looks, in its own frame and at its own size: place it with a PlacedProp's transform.
[[nodiscard]] Mesh prop_mesh(const Prop& prop);

}  // namespace understudy

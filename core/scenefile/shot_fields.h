#pragma once

#include "core/io/field.h"
#include "core/scene/scene.h"

namespace understudy {

/// Reads a scene file's `cameras` and `cuts`. The scene must have its cast already.
void read_shots(const Field& root, Scene& scene);
void write_shots(const Scene& scene, Json& document);

}  // namespace understudy

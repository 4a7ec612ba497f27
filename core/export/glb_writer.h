#pragma once

#include <string>

#include "core/export/bake.h"

namespace understudy {

/// Binary glTF 2.0. The bake must be in metres with Y up, as glTF prescribes.
[[nodiscard]] std::string encode_glb(const Bake& bake, const Progress& progress = {});

}  // namespace understudy

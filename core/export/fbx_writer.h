#pragma once

#include <string>

#include "core/export/bake.h"

namespace understudy {

/// Binary FBX 7.4, which declares the bake's unit, up axis and frame rate.
[[nodiscard]] std::string encode_fbx(const Bake& bake, const Progress& progress = {});

}  // namespace understudy

#pragma once

#include <string>

#include "core/export/bake.h"

namespace understudy {

/// Takes a bake that was made for BVH, and writes its first clip. With `for_blender`, the root's
/// offset is its standing height and each joint gets the rotation order that Blender blends best; else all are Z, X, Y.
[[nodiscard]] std::string encode_bvh(const Bake& bake, bool for_blender, const Progress& progress = {});

}  // namespace understudy

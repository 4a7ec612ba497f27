#pragma once

#include <string>
#include <string_view>

#include "core/io/bake.h"
#include "core/retarget/clip.h"

namespace understudy {

/// Throws InputError with `source`, the line and the cause. Each End Site becomes a bone of that name.
[[nodiscard]] Clip parse_bvh(std::string_view bytes, const std::string& source);

/// The bake's bones must rest without rotation. Its props and mesh are left out. With `for_blender`, the root's
/// offset is its standing height and each joint gets the rotation order that Blender blends best; else all are Z, X, Y.
[[nodiscard]] std::string encode_bvh(const Bake& bake, bool for_blender, const Progress& progress = {});

}  // namespace understudy

#pragma once

#include <string>
#include <string_view>

#include "core/io/bake.h"
#include "core/retarget/clip.h"

namespace understudy {

/// Throws InputError with `source`, the line and the cause. Each End Site becomes a bone of that name.
[[nodiscard]] Clip parse_bvh(std::string_view bytes, const std::string& source);

/// The bake's bones must rest without rotation. Its props and mesh are left out.
[[nodiscard]] std::string encode_bvh(const Bake& bake, bool rest_on_floor, const Progress& progress = {});

}  // namespace understudy

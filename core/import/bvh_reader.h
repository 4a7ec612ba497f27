#pragma once

#include <string>
#include <string_view>

#include "core/base/error.h"
#include "core/retarget/clip.h"

namespace understudy {

/// Throws InputError with `source`, the line and the cause. Each End Site becomes a bone of that name.
[[nodiscard]] Clip parse_bvh(std::string_view bytes, const std::string& source);

}  // namespace understudy

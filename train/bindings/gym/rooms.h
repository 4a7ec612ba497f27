#pragma once

#include <span>

#include "core/base/random.h"
#include "core/scene/scene.h"

namespace understudy {

/// A small room with one random task. Its props stand close by, so that little time goes into walking.
[[nodiscard]] Scene draw_room(std::span<const std::string> prompts, Random& random);

}  // namespace understudy

#pragma once

#include <optional>

#include "core/retarget/bone_map.h"

namespace understudy {

/// Matches limbs, collars, toes, neck and head by the skeleton's shape alone; names only tell left from right. Gives
/// nothing unless the skeleton plainly has two legs in line with a trunk, and two arms.
[[nodiscard]] std::optional<BoneMap> find_limbs(std::span<const Bone> bones);

}  // namespace understudy

#pragma once

#include "core/figure/fingers.h"
#include "core/retarget/bone_map.h"

namespace understudy {

/// The fingers under each wrist of a humanoid: by their names, or by where they lie if there are five.
[[nodiscard]] std::array<HandBones, 2> match_fingers(std::span<const Bone> bones, const BoneMap& map);

}  // namespace understudy

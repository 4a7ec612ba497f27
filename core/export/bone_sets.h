#pragma once

#include "core/export/export.h"

namespace understudy {

/// What a set calls one of the default body's bones.
[[nodiscard]] std::string bone_name_in(BoneSet set, int bone);

}  // namespace understudy

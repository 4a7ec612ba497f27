#pragma once

#include "core/retarget/clip.h"

namespace understudy {

/// The namespaces, such as "Anna" in "Anna:pelvis", that each have bones enough for a body. In the file's order.
[[nodiscard]] std::vector<std::string> skeleton_names(const Clip& clip);

/// The clip without the bones of any such namespace but this one.
[[nodiscard]] Clip with_one_skeleton(const Clip& clip, const std::string& name);

}  // namespace understudy

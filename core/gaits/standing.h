#pragma once

#include "core/gaits/rendition.h"
#include "core/gaits/style.h"

namespace understudy {

/// A loop of three seconds or more. Its first pose is over the origin and faces +Z.
[[nodiscard]] Draft idle_of(const GaitStyle& style, const Rendition& render);

/// A jump on the spot with its flight taken out, since an engine lifts the character itself.
struct JumpParts {
  Draft start;  ///< From `rest` to the first pose of the fall.
  Draft fall;   ///< A loop.
  Draft land;   ///< From that pose to `rest`.
};

[[nodiscard]] JumpParts jump_of(const GaitStyle& style, const Pose& rest, const Rendition& render);

}  // namespace understudy

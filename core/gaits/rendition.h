#pragma once

#include <string>

#include "core/gaits/draft.h"

namespace understudy {

class Repertoire;

/// Has the planner perform drafts, each with the draft as its example.
struct Rendition {
  Repertoire& repertoire;
  std::uint64_t seed = 0;
  float fps = 30;  ///< Of the clips.

  /// The planner's version of a draft, on the same path and with its feet planted. A loop stays one.
  [[nodiscard]] Draft operator()(Draft draft, const std::string& words) const;
};

}  // namespace understudy

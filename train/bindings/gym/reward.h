#pragma once

#include "core/tracker/tracker.h"

namespace understudy {

struct Verdict {
  float reward = 0;      ///< At most 1.
  float pose_error = 0;  ///< Mean joint distance with the pelvises together, metres.
  bool lost = false;     ///< The body has fallen or strayed, and the episode is over.
};

/// Judges the body against the reference's present frame.
[[nodiscard]] Verdict judge(const World& world, const Reference& reference, const Assist& assist);

}  // namespace understudy

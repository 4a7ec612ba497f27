#pragma once

#include "core/refine/shot.h"
#include "core/tracker/policy.h"

namespace understudy {

/// Has the simulated body follow plans for a shot, among the draft's props and pushes.
struct Rehearsal {
  struct Result {
    std::vector<Moment> moments;  ///< One for each frame after the shot's first, without segments.
    Motion motion;                ///< Their poses, after the first frame's.
    bool lost = false;            ///< The body fell or strayed from the plan, and the result ends there.
  };

  const Policy* policy = nullptr;
  const Parameters* parameters = nullptr;
  bool physics = true;  ///< Without it, the plan is the motion.

  /// `plan` starts at the shot's first frame. Runs up to frame `last` of the take.
  [[nodiscard]] Result run(const Shot& shot, const Motion& plan, int last) const;
};

}  // namespace understudy

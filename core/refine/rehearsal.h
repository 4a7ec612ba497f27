#pragma once

#include "core/refine/passage.h"
#include "core/tracker/policy.h"

namespace understudy {

class World;

/// Has the simulated body follow plans for a passage, among the draft's props and pushes.
struct Rehearsal {
  struct Result {
    std::vector<Moment> moments;  ///< One for each frame after the passage's first, without segments.
    Motion motion;                ///< Their poses, after the first frame's.
    bool lost = false;            ///< The body fell or strayed from the plan, and the result ends there.
  };

  const Policy* policy = nullptr;
  const Parameters* parameters = nullptr;
  bool physics = true;  ///< Without it, the plan is the motion.

  /// `plan` starts at the passage's first frame. Runs up to frame `last` of the take.
  [[nodiscard]] Result run(const Passage& passage, const Motion& plan, int last) const;
  /// The same from frame `first` of `so_far`.
  [[nodiscard]] Result run(const Take& so_far, const Take& draft, int first, const Motion& plan, int last) const;
};

/// Adds the props of a take's frame that `known` lacks, moving as they were.
void bring_in(World& world, const Take& take, int frame, std::span<const Prop> known);

}  // namespace understudy

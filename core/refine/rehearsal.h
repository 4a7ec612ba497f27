#pragma once

#include "core/refine/shot.h"
#include "core/tracker/policy.h"

namespace understudy {

class World;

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
  [[nodiscard]] Result run(const Passage& shot, const Motion& plan, int last) const;
  /// The same from frame `first` of `so_far`.
  [[nodiscard]] Result run(const Take& so_far, const Take& draft, int first, const Motion& plan, int last) const;
};

/// Adds the props of a take's frame that `known` lacks, moving as they were.
void bring_in(World& world, const Take& take, int frame, std::span<const Prop> known);

}  // namespace understudy

#pragma once

#include "core/planner/reward.h"
#include "core/refine/passage.h"

namespace understudy {

/// The frames of a passage's plan that should stay as the draft has them: from a fixed end on, and, when keys only
/// touch the draft up, all those away from the keys.
class DraftHold {
 public:
  /// For a plan of that many frames after now.
  DraftHold(const Passage& passage, int frames);

  /// Writes the draft over a track's held frames.
  void inpaint(Matrix& track) const;
  /// Adds goals that keep the held frames near the draft, and rests wherever the draft sits or lies on a prop.
  void add_to(Reward& reward) const;

 private:
  Motion drafted_;  ///< At kPlanFps, from now.
  Matrix features_;
  Eigen::VectorXf held_;  ///< For each frame, 0 to 1.
  bool near_draft_;
};

}  // namespace understudy

#pragma once

#include "core/planner/example.h"
#include "core/refine/passage.h"

namespace understudy {

/// The draft as the example for a passage's windows, since words alone do not carry an action. It is hidden from the
/// parts of the body that a key moves, and from the legs where the trajectory leaves the draft's way.
class DraftExample {
 public:
  /// For a plan of that many frames after now.
  DraftExample(const Passage& passage, int frames);

  /// For the window whose present is that frame of the plan.
  [[nodiscard]] Example from(int start) const;

 private:
  Example track_;  ///< Row kPrefixFrames - 1 is the passage's first frame.
};

}  // namespace understudy

#pragma once

#include "core/planner/example.h"
#include "core/refine/shot.h"

namespace understudy {

/// The draft as the example for a shot's windows, since words alone do not carry an action. It is hidden from the
/// parts of the body that a key moves, and from the legs where the course leaves the draft's way.
class DraftExample {
 public:
  /// For a plan of that many frames after now.
  DraftExample(const Passage& shot, int frames);

  /// For the window whose present is that frame of the plan.
  [[nodiscard]] Example from(int start) const;

 private:
  Example track_;  ///< Row kPrefixFrames - 1 is the shot's first frame.
};

}  // namespace understudy

#pragma once

#include "core/tasks/cue.h"

namespace understudy {

/// Tells a fall from lying down.
class FallWatch {
 public:
  /// To be asked every frame. `running` is the step that is being done, if any.
  [[nodiscard]] bool fell(const Cue& cue, const Step* running);

 private:
  bool up_ = true;  ///< It has stood or sat since it was last down, so going down would be news.
};

/// Lets a fall end, and gets up.
Routine recover(Cue& cue);

}  // namespace understudy

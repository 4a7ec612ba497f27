#pragma once

#include "ui/session/session.h"

namespace understudy {

/// The time for which an actor's next step waited for another actor.
struct Wait {
  FrameRange frames;  ///< It may have no length.
  int actor = 0;      ///< Whom it waited for.
};

/// For cues and for partners, in the take and at the head of the queue.
[[nodiscard]] std::vector<Wait> waits_of(const Session& session, int actor);

}  // namespace understudy

#include "core/tasks/overlay.h"

namespace understudy {

Routine overlaid(Context& context, Routine routine, std::function<void()> overlay) {
  while (routine.advance()) {
    // The routine gets its own warps back, in case it keeps them from frame to frame.
    auto own = context.intent.warps;
    overlay();
    co_await kNextFrame;
    context.intent.warps = std::move(own);
  }
}

}  // namespace understudy

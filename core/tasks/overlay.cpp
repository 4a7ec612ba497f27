#include "core/tasks/overlay.h"

namespace understudy {

void add_shape(Context& context, std::function<void(Pose&, float)> bend) {
  context.intent.shape = [before = std::move(context.intent.shape), after = std::move(bend)](Motion& plan) {
    if (before) before(plan);
    for (int frame = 0; frame < plan.frames(); ++frame) after(plan.poses[frame], static_cast<float>(frame) / plan.fps);
  };
}

Routine overlaid(Context& context, Routine routine, std::function<void()> overlay) {
  while (routine.advance()) {
    // The routine gets its own shape back, in case it keeps one from frame to frame.
    auto own = context.intent.shape;
    overlay();
    co_await kNextFrame;
    context.intent.shape = std::move(own);
  }
}

}  // namespace understudy

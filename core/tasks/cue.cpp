#include "core/tasks/cue.h"

#include "core/tasks/posture.h"

namespace understudy {

Routine wait_for_cue(Context& context, float lead) {
  Routine resting = rest(context, std::nullopt);
  while (context.due && !context.moment && context.since(*context.due) < -lead && resting.advance())
    co_await kNextFrame;
  context.intend(context.intent.prompt);
}

}  // namespace understudy

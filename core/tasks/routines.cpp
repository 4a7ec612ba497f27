#include "core/tasks/routines.h"

#include "core/tasks/act.h"
#include "core/tasks/carry.h"
#include "core/tasks/posture.h"
#include "core/tasks/strike.h"
#include "core/tasks/walk.h"

namespace understudy {
namespace {

Routine go(Cue& cue, const Step& step) {
  if (!step.to) throw TaskFailed("there is no place to go to");
  Walk walk;
  walk.style = step.prompt;
  walk.destination = [&] {
    cue.marker = at_height(on_floor(*step.to), 0);
    return Spot{on_floor(*step.to), step.heading};
  };
  co_await walk_to(cue, walk);
}

}  // namespace

Routine routine_for(Cue& cue, const Step& step) {
  if (step.verb == Verb::Sit) {
    co_await sit(cue, step);
    co_return;
  }
  if (step.verb == Verb::Act) {
    co_await act_out(cue, step);
    co_return;
  }
  const std::string style = step.verb == Verb::GetUp ? step.prompt : std::string();
  co_await get_up(cue, style);
  if (step.verb == Verb::Go) co_await go(cue, step);
  if (step.verb == Verb::Reach) co_await reach(cue, step);
  if (step.verb == Verb::Strike) co_await strike(cue, step);
  if (step.verb == Verb::Lie) co_await lie(cue, step);
  if (step.verb == Verb::Carry) co_await carry(cue, step);
}

}  // namespace understudy

#include "core/tasks/routines.h"

#include "core/base/words.h"
#include "core/tasks/act.h"
#include "core/tasks/attention.h"
#include "core/tasks/carry.h"
#include "core/tasks/climb.h"
#include "core/tasks/go.h"
#include "core/tasks/posture.h"
#include "core/tasks/push.h"
#include "core/tasks/send.h"
#include "core/tasks/strike.h"

namespace understudy {
namespace {

/// Whether the step itself handles a load.
bool takes_load(const Step& step) {
  return step.verb == Verb::Carry || step.verb == Verb::PickUp || step.verb == Verb::PutDown ||
         step.verb == Verb::Throw;
}

/// Whether a step cannot be done with this prop in the hands.
bool needs_free_hands(const Step& step, const std::string& held) {
  if (takes_load(step)) return !step.prop.empty() && step.prop != held;
  if (step.verb == Verb::Strike || step.verb == Verb::Reach) {
    const Joint limb = step.with.value_or(kRightWrist);
    return limb == kLeftWrist || limb == kRightWrist;
  }
  return step.verb == Verb::Lie || step.verb == Verb::Push || step.verb == Verb::Point || !step.point_at.empty() ||
         (step.verb == Verb::Kick && step.prop == held);
}

/// Says which of a step's words the tasks cannot honour.
void give_notices(Cue& cue, const Step& step) {
  const Words words = words_of(step.prompt);
  if (step.verb == Verb::Push && has_word(words, "pull drag"))
    cue.notices.push_back(describe(step) + ": the actor cannot pull, so it pushes");
  const PlacedProp* held = held_prop(cue);
  if (held == nullptr || takes_load(step) || needs_free_hands(step, held->prop.name)) return;
  if (!step.upper.empty() || step.verb == Verb::Act) cue.understood += ", with both hands on " + held->prop.name;
  if (has_word(words_of(step.prompt + " " + step.upper),
               "hand hands arm arms wave waves waving clap claps clapping punch punches salute salutes"))
    cue.notices.push_back(describe(step) + ": the hands are holding " + in_quotes(held->prop.name) +
                          "; put it down first");
}

/// Gets the actor on its feet, and to the level of the prop that it is to handle.
Routine make_ready(Cue& cue, const Step& step) {
  co_await finish_flight(cue);
  if (step.verb == Verb::Act || step.verb == Verb::Look || step.verb == Verb::Point) co_return;
  const std::string style = step.verb == Verb::GetUp ? step.prompt : std::string();
  if (step.verb != Verb::Sit) co_await get_up(cue, style);
  const bool handles = step.verb == Verb::Sit || step.verb == Verb::Lie || step.verb == Verb::Strike ||
                       step.verb == Verb::Push || step.verb == Verb::Kick || step.verb == Verb::StepOver;
  if (!handles) co_return;
  const Vec3 base = cue.prop(step.prop).transform.position;
  if (std::abs(working_level(cue, base) - cue.actor.level()) < kSameLevel) co_return;
  co_await get_up(cue, {});
  co_await join_level_of(cue, base);
}

Routine nothing_more() { co_return; }

Routine task_for(Cue& cue, const Step& step) {
  switch (step.verb) {
    case Verb::Act:
      return act_out(cue, step);
    case Verb::Go:
      return go(cue, step);
    case Verb::Reach:
      return reach(cue, step);
    case Verb::Strike:
      return strike(cue, step);
    case Verb::Sit:
      return sit(cue, step);
    case Verb::Lie:
      return lie(cue, step);
    case Verb::Carry:
      if (!step.to) throw TaskFailed("there is no place to carry it to");
      return carry_to(cue, step.prop, *step.to, step.prompt);
    case Verb::Look:
    case Verb::Face:
    case Verb::Point:
      return attend(cue, step);
    case Verb::PickUp:
      return pick_up(cue, step.prop);
    case Verb::PutDown:
      return put_down(cue, step);
    case Verb::Push:
      return push_along(cue, step);
    case Verb::Kick:
      return kick_at(cue, step);
    case Verb::Throw:
      return throw_at(cue, step);
    case Verb::StepOn:
      return step_on(cue, step);
    case Verb::StepOff:
      return step_off(cue, step);
    case Verb::StepOver:
      return step_over(cue, step);
    case Verb::GetUp:
      break;
  }
  return nothing_more();
}

}  // namespace

Routine routine_for(Cue& cue, const Step& step) {
  give_notices(cue, step);
  if (const PlacedProp* held = held_prop(cue); held != nullptr && needs_free_hands(step, held->prop.name)) {
    cue.understood = "put down " + held->prop.name + ", then " + cue.understood;
    const Step freeing;
    co_await holding_on(cue, get_up(cue, {}));
    co_await put_down(cue, freeing);
  }
  co_await holding_on(cue, make_ready(cue, step));
  Routine task = attending(cue, step, task_for(cue, step));
  if (!takes_load(step)) task = holding_on(cue, std::move(task));
  co_await task;
}

}  // namespace understudy

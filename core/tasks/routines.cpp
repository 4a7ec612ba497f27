#include "core/tasks/routines.h"

#include "core/base/words.h"
#include "core/language/prompt_facts.h"
#include "core/scene/step_form.h"
#include "core/tasks/attention.h"
#include "core/tasks/blows/reach.h"
#include "core/tasks/blows/strike.h"
#include "core/tasks/cue.h"
#include "core/tasks/doors/doors.h"
#include "core/tasks/doors/knock.h"
#include "core/tasks/items/fling.h"
#include "core/tasks/items/holding.h"
#include "core/tasks/items/item_use.h"
#include "core/tasks/levels/climb.h"
#include "core/tasks/loads/carry.h"
#include "core/tasks/loads/kick.h"
#include "core/tasks/loads/push.h"
#include "core/tasks/loads/throw.h"
#include "core/tasks/pairs/escort.h"
#include "core/tasks/pairs/pairs.h"
#include "core/tasks/seats/bed.h"
#include "core/tasks/seats/posture.h"
#include "core/tasks/walking/flow.h"
#include "core/tasks/walking/go.h"
#include "core/tasks/walking/walk.h"

namespace understudy {
namespace {

/// Whether the step itself handles a load.
bool takes_load(const Step& step) {
  return step.verb == Verb::Carry || step.verb == Verb::PickUp || step.verb == Verb::PutDown ||
         step.verb == Verb::Throw || step.verb == Verb::Give || step.verb == Verb::Drop || step.verb == Verb::Use;
}

/// Whether a step cannot be done with this prop in the hands.
bool needs_free_hands(const Step& step, const std::string& held) {
  if (takes_load(step)) return !step.prop.empty() && step.prop != held;
  if (takes_two(step.verb) || step.verb == Verb::Open || step.verb == Verb::Shut || step.verb == Verb::Knock)
    return true;
  if (step.verb == Verb::Strike || step.verb == Verb::Reach) {
    const Joint limb = step.with.value_or(kRightWrist);
    return limb == kLeftWrist || limb == kRightWrist;
  }
  return step.verb == Verb::Lie || step.verb == Verb::Push || step.verb == Verb::Point || !step.point_at.empty() ||
         (step.verb == Verb::Kick && step.prop == held);
}

/// Whether a step cannot be done with an item in this hand.
bool needs_hand(const Context& context, const Step& step, Joint wrist) {
  if (step.verb == Verb::Strike || step.verb == Verb::Reach) return step.with.value_or(kRightWrist) == wrist;
  if (step.verb == Verb::Lie || step.verb == Verb::Push) return true;
  return takes_load(step) && step.verb != Verb::Drop && !step.prop.empty() &&
         context.prop(step.prop).prop.type != PropType::Item;
}

/// Puts down whatever is in the step's way.
Routine free_hands(Context& context, const Step& step) {
  for (const Joint wrist : {kRightWrist, kLeftWrist}) {
    const PlacedProp* load = held_prop(context);
    const PlacedProp* held = load != nullptr ? load : item_in(context, wrist);
    if (held == nullptr ||
        !(load != nullptr ? needs_free_hands(step, held->prop.name) : needs_hand(context, step, wrist)))
      continue;
    context.understood = "put down " + held->prop.name + ", then " + context.understood;
    Step freeing;
    freeing.prop = held->prop.name;
    co_await holding_on(context, get_up(context, {}));
    co_await put_down(context, freeing);
  }
}

/// Says which of a step's words the tasks cannot honour.
void give_notices(Context& context, const Step& step) {
  if (step.verb == Verb::Push && says_pull(step.prompt))
    context.notices.push_back(describe(step) + ": the actor cannot pull, so it pushes");
  const PlacedProp* held = held_prop(context);
  if (held == nullptr || takes_load(step) || needs_free_hands(step, held->prop.name)) return;
  if (!step.upper.empty() || step.verb == Verb::Act) context.understood += ", with both hands on " + held->prop.name;
  if (needs_hands(step.prompt + " " + step.upper))
    context.notices.push_back(describe(step) + ": the hands are holding " + in_quotes(held->prop.name) +
                              "; put it down first");
}

/// Gets the actor on its feet, and to the level of the prop that it is to handle.
Routine make_ready(Context& context, const Step& step) {
  co_await finish_flight(context);
  if (step.verb == Verb::Act || step.verb == Verb::Look || step.verb == Verb::Point) co_return;
  if (step.verb == Verb::Drop || ((step.verb == Verb::Use || step.verb == Verb::PickUp) && hand_on(context, step.prop)))
    co_return;
  const std::string style = step.verb == Verb::GetUp ? step.prompt : std::string();
  const bool crawls_on = step.verb == Verb::Go && posture_of(context) == Posture::OnFloor && gait_for(context)->low();
  if (step.verb != Verb::Sit && !crawls_on) co_await get_up(context, style);
  const bool handles = step.verb == Verb::Sit || step.verb == Verb::Lie || step.verb == Verb::Strike ||
                       step.verb == Verb::Push || step.verb == Verb::Kick || step.verb == Verb::StepOver;
  if (!handles) co_return;
  const Vec3 base = context.prop(step.prop).transform.position;
  if (std::abs(working_level(context, base) - context.actor.level()) < kSameLevel) co_return;
  co_await get_up(context, {});
  co_await join_level_of(context, base);
}

Routine nothing_more() { co_return; }

Routine task_for(Context& context, const Step& step) {
  if (takes_two(step.verb)) return lead_pair(context, step);
  switch (step.verb) {
    case Verb::Act:
      return act_holding(context, step);
    case Verb::Go:
      return is_bound_for_actor(context, step) ? go_to_actor(context, step) : go(context, step);
    case Verb::Follow:
      return follow_actor(context, step);
    case Verb::Reach:
      return reach(context, step);
    case Verb::Strike:
      return strike(context, step);
    case Verb::Sit:
      return sit(context, step);
    case Verb::Lie:
      return lie(context, step);
    case Verb::Carry:
      if (!step.to) throw TaskFailed("there is no place to carry it to");
      return carry_to(context, step.prop, *step.to, step.prompt);
    case Verb::Look:
    case Verb::Face:
    case Verb::Point:
      return attend(context, step);
    case Verb::PickUp:
      return pick_up(context, step.prop);
    case Verb::PutDown:
      return put_down(context, step);
    case Verb::Push:
      return push_along(context, step);
    case Verb::Kick:
      return kick_at(context, step);
    case Verb::Throw:
      return throw_at(context, step);
    case Verb::StepOn:
      return step_on(context, step);
    case Verb::StepOff:
      return step_off(context, step);
    case Verb::StepOver:
      return step_over(context, step);
    case Verb::Open:
      return open_door(
          context, step.prop, step.prompt,
          context.next != nullptr && context.next->verb == Verb::GoThrough && context.next->prop == step.prop);
    case Verb::Shut:
      return shut_door(context, step);
    case Verb::Knock:
      return knock_on_door(context, step);
    case Verb::GoThrough:
      return go_through_door(context, step);
    case Verb::Use:
      return use_item(context, step);
    case Verb::Drop:
      return drop(context, step);
    case Verb::GetUp:
      break;
    default:
      throw TaskFailed("the actor cannot do that");
  }
  return nothing_more();
}

}  // namespace

Routine routine_for(Context& context, const Step& step) {
  if (step.verb == Verb::Join) co_return co_await join_pair(context, step);
  const double began = context.now;
  give_notices(context, step);
  // What has no way to go keeps its time by waiting.
  if (step.at &&
      (step.verb == Verb::Act || step.verb == Verb::Look || step.verb == Verb::Face || step.verb == Verb::Point)) {
    context.overtime += std::max(0.F, -context.since(*step.at));
    co_await wait_for_cue(context, 0);
    context.mark();
  }
  co_await free_hands(context, step);
  co_await holding_on(context, make_ready(context, step));
  if (step.verb == Verb::Go && held_prop(context) != nullptr && (step.to || !step.prop.empty())) {
    const std::vector<std::string> past = {step.prop};
    const Vec2 goal = on_floor(step.to ? *step.to : context.prop(step.prop).transform.position);
    co_await open_the_way(context, context.place(), goal, past);
  }
  Routine task = attending(context, step, task_for(context, step));
  if (!takes_load(step) && step.verb != Verb::GoThrough) task = holding_on(context, std::move(task));
  if (form_of(step.verb).seconds && !approaches(step) && !takes_two(step.verb)) context.mark();
  co_await task;
  co_await fill_length(context, step, began);
}

}  // namespace understudy

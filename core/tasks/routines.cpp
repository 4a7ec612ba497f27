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

/// Whether such a step itself handles a load.
bool takes_load(Verb verb) {
  return verb == Verb::Carry || verb == Verb::PickUp || verb == Verb::PutDown || verb == Verb::Throw ||
         verb == Verb::Give || verb == Verb::Drop || verb == Verb::Use;
}

/// The limb of a strike or a reach.
std::optional<Joint> working_limb(const Step& step) {
  if (const auto* blow = step.as<deeds::Strike>()) return blow->limb.value_or(kRightWrist);
  if (const auto* touch = step.as<deeds::Reach>()) return touch->limb.value_or(kRightWrist);
  return std::nullopt;
}

/// Whether a step cannot be done with this prop in the hands.
bool needs_free_hands(const Step& step, const std::string& held) {
  const Verb verb = step.verb();
  const std::string prop = prop_of(step);
  if (takes_load(verb)) return !prop.empty() && prop != held;
  if (takes_two(verb) || verb == Verb::Open || verb == Verb::Shut || verb == Verb::Knock) return true;
  if (const std::optional<Joint> limb = working_limb(step)) return limb == kLeftWrist || limb == kRightWrist;
  return verb == Verb::Lie || verb == Verb::Push || verb == Verb::Point || !step.point_at.empty() ||
         (verb == Verb::Kick && prop == held);
}

/// Whether a step cannot be done with an item in this hand.
bool needs_hand(const Context& context, const Step& step, Joint wrist) {
  const Verb verb = step.verb();
  if (const std::optional<Joint> limb = working_limb(step)) return limb == wrist;
  if (verb == Verb::Lie || verb == Verb::Push) return true;
  const std::string load = prop_of(step);
  return takes_load(verb) && verb != Verb::Drop && !load.empty() && context.prop(load).prop.type != PropType::Item;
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
    const deeds::PutDown freeing{held->prop.name};
    co_await holding_on(context, get_up(context, {}));
    co_await put_down(context, freeing, {});
  }
}

/// Says which of a step's words the tasks cannot honour.
void give_notices(Context& context, const Step& step) {
  if (step.verb() == Verb::Push && says_pull(step.way))
    context.notices.push_back(describe(step) + ": the actor cannot pull, so it pushes");
  const PlacedProp* held = held_prop(context);
  if (held == nullptr || takes_load(step.verb()) || needs_free_hands(step, held->prop.name)) return;
  if (!step.upper.empty() || step.verb() == Verb::Act) context.understood += ", with both hands on " + held->prop.name;
  if (needs_hands(prompt_of(step) + " " + step.upper))
    context.notices.push_back(describe(step) + ": the hands are holding " + in_quotes(held->prop.name) +
                              "; put it down first");
}

/// Gets the actor on its feet, and to the level of the prop that it is to handle.
Routine make_ready(Context& context, const Step& step) {
  const Verb verb = step.verb();
  const std::string prop = prop_of(step);
  co_await finish_flight(context);
  if (verb == Verb::Act || verb == Verb::Look || verb == Verb::Point) co_return;
  if (verb == Verb::Drop || ((verb == Verb::Use || verb == Verb::PickUp) && hand_on(context, prop))) co_return;
  const std::string style = verb == Verb::GetUp ? step.way : std::string();
  const bool crawls_on = verb == Verb::Go && posture_of(context) == Posture::OnFloor && gait_for(context)->low();
  if (verb != Verb::Sit && !crawls_on) co_await get_up(context, style);
  const bool handles = verb == Verb::Sit || verb == Verb::Lie || verb == Verb::Strike || verb == Verb::Push ||
                       verb == Verb::Kick || verb == Verb::StepOver;
  if (!handles) co_return;
  const Vec3 base = context.prop(prop).transform.position;
  if (std::abs(working_level(context, base) - context.actor.level()) < kSameLevel) co_return;
  co_await get_up(context, {});
  co_await join_level_of(context, base);
}

Routine nothing_more() { co_return; }

/// Gives each kind of deed to its task.
struct TaskFor {
  Context& context;
  const Step& step;

  Routine operator()(const deeds::Act& order) const { return act_holding(context, step, order); }
  Routine operator()(const deeds::Go& order) const {
    return is_bound_for_actor(context, order) ? go_to_actor(context, order) : go(context, step, order);
  }
  Routine operator()(const deeds::Follow& order) const { return follow_actor(context, step, order); }
  Routine operator()(const deeds::Reach& order) const { return reach(context, step, order); }
  Routine operator()(const deeds::Strike& order) const { return strike(context, step, order); }
  Routine operator()(const deeds::Sit& order) const { return sit(context, step, order); }
  Routine operator()(const deeds::Lie& order) const { return lie(context, step, order); }
  Routine operator()(const deeds::GetUp& /*order*/) const { return nothing_more(); }
  Routine operator()(const deeds::Carry& order) const {
    if (!order.to) throw TaskFailed("there is no place to carry it to");
    return carry_to(context, order.load, *order.to, step.way);
  }
  Routine operator()(const deeds::Look& order) const { return attend(context, step, order.target); }
  Routine operator()(const deeds::Face& order) const { return attend(context, step, order.target); }
  Routine operator()(const deeds::Point& order) const { return attend(context, step, order.target, order.hand); }
  Routine operator()(const deeds::PickUp& order) const { return pick_up(context, order.load); }
  Routine operator()(const deeds::PutDown& order) const { return put_down(context, order, step.way); }
  Routine operator()(const deeds::Push& order) const { return push_along(context, order); }
  Routine operator()(const deeds::Kick& order) const { return kick_at(context, step, order); }
  Routine operator()(const deeds::Throw& order) const { return throw_at(context, step, order); }
  Routine operator()(const deeds::StepOn& order) const { return step_on(context, step, order); }
  Routine operator()(const deeds::StepOff& order) const { return step_off(context, step, order); }
  Routine operator()(const deeds::StepOver& order) const { return step_over(context, step, order); }
  Routine operator()(const deeds::Open& order) const {
    const auto* next = context.next != nullptr ? context.next->as<deeds::GoThrough>() : nullptr;
    return open_door(context, order.door, step.way, next != nullptr && next->door == order.door);
  }
  Routine operator()(const deeds::Shut& order) const { return shut_door(context, step, order); }
  Routine operator()(const deeds::Knock& order) const { return knock_on_door(context, step, order); }
  Routine operator()(const deeds::GoThrough& order) const { return go_through_door(context, step, order); }
  Routine operator()(const deeds::Use& order) const { return use_item(context, step, order); }
  Routine operator()(const deeds::Drop& order) const { return drop(context, order); }
  Routine operator()(const deeds::Give& /*order*/) const { return lead_pair(context, step); }
  Routine operator()(const deeds::Punch& /*order*/) const { return lead_pair(context, step); }
  template <Verb kVerb>
  Routine operator()(const deeds::WithPartner<kVerb>& /*order*/) const {
    return lead_pair(context, step);
  }
  Routine operator()(const deeds::Join& order) const { return join_pair(context, order); }
};

Routine task_for(Context& context, const Step& step) { return std::visit(TaskFor{context, step}, step.deed); }

}  // namespace

Routine routine_for(Context& context, const Step& step) {
  const Verb verb = step.verb();
  if (verb == Verb::Join) co_return co_await task_for(context, step);
  const double began = context.now;
  give_notices(context, step);
  // What has no way to go keeps its time by waiting.
  if (step.at && (verb == Verb::Act || verb == Verb::Look || verb == Verb::Face || verb == Verb::Point)) {
    context.overtime += std::max(0.F, -context.since(*step.at));
    co_await wait_for_cue(context, 0);
    context.mark();
  }
  co_await free_hands(context, step);
  co_await holding_on(context, make_ready(context, step));
  if (const auto* walk = step.as<deeds::Go>();
      walk != nullptr && held_prop(context) != nullptr && (walk->to || !walk->prop.empty())) {
    const std::vector<std::string> past = {walk->prop};
    const Vec2 goal = on_floor(walk->to ? *walk->to : context.prop(walk->prop).transform.position);
    co_await open_the_way(context, context.place(), goal, past);
  }
  Routine task = attending(context, step, task_for(context, step));
  if (!takes_load(verb) && verb != Verb::GoThrough) task = holding_on(context, std::move(task));
  if (form_of(verb).seconds && !approaches(step) && !takes_two(verb)) context.mark();
  co_await task;
  co_await fill_length(context, step, began);
}

}  // namespace understudy

// The rules of Reader for a request in a room: its tasks, and how they fit those of the clauses around it.

#include <algorithm>
#include <utility>

#include "core/language/clause_reader.h"
#include "core/language/opening.h"
#include "core/language/stems.h"
#include "core/language/task_rules.h"
#include "core/scene/step_form.h"

namespace understudy::grammar {

/// A gait that is to be come back from goes only so far, and a turn before coming back is a turn around.
void Reader::limit_way_out() {
  constexpr float kWayOut = 3.5F;  // Seconds.
  bool turned = false;
  for (auto beat = beats().rbegin(); beat != beats().rend() && beat->phase; ++beat) {
    Asked& asked = beat->phase->main;
    if (!std::exchange(turned, turned || stem_of(beat->step.prompt) == "turn") && turned)
      beat->step.prompt = "turn around";
    if (asked.lasting && !asked.upper && asked.amount == Amount() && !beat->step.seconds)
      beat->step.seconds = asked.amount.seconds = kWayOut;
  }
}

/// "Go over and kick the ball", "bend down to pick it up": the task does that of itself.
bool Reader::is_approach(Clause& clause) {
  const Clause* after = next();
  if (!room_ || after == nullptr || after->force != Force::Asks || actors_of(*after) != actors_of(clause) ||
      (clause.has(kMention) && !clause.has("@ a/his/her hand")) ||
      (after->link != Link::And && after->link != Link::Purpose && !(after->link == Link::Comma && clause.size() == 1)))
    return false;
  Frame frame = frame_of(clause, matcher_.vocabulary());
  const Frame task = frame_of(*after, matcher_.vocabulary());
  if (frame.amount != Amount() || frame.timing.at || frame.timing.pace || frame.floor ||
      frame.limb == Frame::Limb::Foot)
    return false;
  // "Holds out a hand and helps him up".
  if (room_->has_company() && frame.limb == Frame::Limb::Hand &&
      is_among(stem_of(frame.verb), "offer/extend/reach/hold/put/stick") &&
      (after->has("shake/shakes/shook") || task.is({Sense::Pull, Sense::Lift}) || stem_of(task.verb) == "help")) {
    clause.claim_all(Role::Action);
    return true;
  }
  const bool bare = frame.arguments.empty() && stems_of(frame.rest.open()).empty() &&
                    frame.rest.find("forward/forwards/left/right") == frame.rest.size();
  const bool goes = bare && is_among(stem_of(frame.verb), "go/com") &&
                    !frame.has("back/home/down/up/upstairs/downstairs/around/away/out") && !frame.rest.has("in");
  const bool prepares = names_a_prop(*after) && bare &&
                        ((frame.is({Sense::Bend}) && task.is({Sense::Lift, Sense::Put, Sense::Touch})) ||
                         (frame.is({Sense::Face}) && task.is({Sense::Look, Sense::Face, Sense::Point}) &&
                          !frame.has("around/round/away")));
  // "Drop and do push-ups".
  const bool drops = bare && frame.is({Sense::Slump}) && stem_of(frame.verb) == "drop" && !frame.has("back") &&
                     room_->held == kNoProp && frame.limb == Frame::Limb::None;
  if (goes || prepares || drops) {
    frame.rest.claim(frame.limb_span, Role::Limb);
    clause = std::move(frame.rest);
    return true;
  }

  // "Trots up and kicks the ball" goes to the ball.
  if (names_a_prop(*after) && frame.is({Sense::Go, Sense::Run, Sense::Roam}) && stem_of(frame.verb) != "get" &&
      frame.has("up/over/across") && !frame.has("back/down") && !after->word(after->find(kMention)).mention->absent()) {
    clause.add({"to"});
    clause.add({std::string(kMention), {}, false, false, after->word(after->find(kMention)).mention});
  }
  return false;
}

/// "Two jabs, a hook, then a cross on the bag" are all on the bag.
void Reader::share_target() {
  std::shared_ptr<const Mention> target;
  for (std::size_t at = clauses_.size(); at-- > 0;) {
    Clause& clause = clauses_[at];
    if (clause.empty()) continue;
    const Frame frame = frame_of(clause, matcher_.vocabulary());
    const bool blow = frame.is({Sense::Punch, Sense::Kick}) && clause.force == Force::Asks;
    const Argument* on = frame.find({Relation::On, Relation::At, Relation::To, Relation::In});
    if (blow && target && frame.arguments.empty() && !frame.has("air") && !clause.has("the/your/his/her"))
      clause.add({std::string(kMention), {}, false, false, target});
    else
      target = blow && on != nullptr && on->mention->type == PropType::Bag ? on->mention : nullptr;
  }
}

/// The props that the clause after this one takes out of it: "not the blue one", "except the ball".
std::vector<int> Reader::exceptions() {
  std::vector<int> props;
  Clause* after = next();
  if (after == nullptr || after->force != Force::Denies || !after->has(kMention) ||
      verb_place(*after, matcher_.vocabulary()) < after->size())
    return props;
  const std::size_t excepted = after->find(kMention);
  // "Put everything except the sword on the shelf".
  if (Clause& own = clauses_[at_]; own.find(kMention) + 1 == own.size() && is_preposition((*after)[excepted + 1])) {
    for (std::size_t at = excepted + 1; at < after->size(); ++at) own.add(after->word(at));
    after->set_aside(excepted + 1, after->size());
  }
  return after->word(excepted).mention->props;
}

void Reader::read_request(Clause& clause, bool joins) {
  const TextSpan span = clause.span();
  if (!room_) return read_act(clause, span, joins);
  if (clause.link == Link::Until && !beats().empty() && beats().back().phase && beats().back().step.cue.empty() &&
      names_a_prop(clause)) {
    // "Walk until you reach the table".
    const FlatStep gait = beats().back().step;
    beats().pop_back();
    clause.link = Link::Then;
    read_request(clause, false);
    if (!beats().empty() && stems_of(plain_words(gait.prompt)) != Words{"walk"})
      beats().back().step.prompt = gait.prompt;
    return;
  }
  room_->excepted = exceptions();
  const bool had_travelled = room_->travelled;
  // A sentence that begins with "come back" means the place where the take began.
  if (!had_travelled && room_->start && (*room_->start - room_->place).norm() > 1 && beats().empty() &&
      clause.has("back/return/returns/home") && !clause.has(kMention)) {
    room_->home = *room_->start;
    room_->travelled = true;
  }
  const bool arrival = clause.link == Link::After && !beats().empty() && beats().back().step.verb == Verb::Go;
  const bool floor = clause.has("floor/ground");
  const bool there = clause.has("there");
  Tasks tasks = TaskRules(clause, typed(span), *room_, matcher_).read(clause);
  leader_ = tasks.leader;
  also_ = tasks.also;
  felled_ = tasks.felled;
  if (!reading_.missing_seat) reading_.missing_seat = tasks.missing_seat;
  std::ranges::move(tasks.notices, std::back_inserter(reading_.notices));
  // "Pats her to cheer her up" gives a reason.
  if (clause.link == Link::Purpose && tasks.watched != kNoProp && !beats().empty() &&
      (beats().back().step.verb == Verb::Reach || takes_two(beats().back().step.verb)))
    return clause.claim_all(Role::Aside);
  const bool several =
      std::ranges::any_of(tasks.steps, [&](const FlatStep& step) { return !(step == tasks.steps.front()); });
  const bool fetched = tasks.steps.size() == 2 && tasks.steps[0].verb == Verb::PickUp;
  if (fetched && !beats().empty() && beats().back().step.prop == tasks.steps[1].prop && !floor &&
      tasks.steps[1].verb == Verb::PutDown && (tasks.steps[1].other.empty() || there) &&
      (beats().back().step.verb == Verb::PutDown || beats().back().step.verb == Verb::Carry))
    return;
  for (FlatStep& step : tasks.steps) {
    // "When you get to the table", after going there.
    if (arrival && step.verb == Verb::Go && step.prop == beats().back().step.prop) continue;
    // A carry ends with the load set down, which "and put it down" only restates.
    const FlatStep* last = beats().empty() ? nullptr : &beats().back().step;
    if (last != nullptr && last->verb == Verb::Carry && last->prop == step.prop && !floor && tasks.steps.size() == 1 &&
        (step.verb == Verb::PutDown ? (step.other.empty() || there) : step.to == last->to)) {
      if (last->manner.empty()) beats().back().step.manner = step.manner;
      beats().back().step.speed *= step.speed;
      continue;
    }
    if ((clause.link == Link::And || clause.link == Link::Comma) &&
        (step.verb == Verb::Lie || step.verb == Verb::Sit) && last != nullptr && last->verb == step.verb &&
        last->prop == step.prop && !last->seconds && !step.seconds)
      continue;
    if (step.verb == Verb::GoThrough && last != nullptr && last->verb == Verb::Open && last->prop == step.prop &&
        clause.link == Link::And && !last->at && last->cue.empty() && last->manner == step.manner &&
        last->speed == step.speed) {
      // A door is opened in stride.
      beats().back().span = spanning(beats().back().span, span);
      step.label = typed(beats().back().span);
      step.after = last->after;
      beats().back().step = std::move(step);
      continue;
    }
    if (tasks.whole && (!several || (fetched && &step == &tasks.steps[1]))) step.label = typed(span);
    if (step.verb == Verb::Carry && several && !fetched) step.label = "carry " + step.prop + ": " + typed(span);
    if (step.verb == Verb::GetUp && several) step.label = "get up";
    if (step.verb == Verb::Go && step.to && step.path.empty() && on_floor(*step.to) == room_->home) limit_way_out();
    beats().push_back({std::move(step), span, {}, {}});
  }
  if (tasks.done) return;
  // "After a long day".
  if (clause.link == Link::After && tasks.steps.empty() && !clause.has_subject &&
      !is_verb(clause[0], matcher_.vocabulary()) && !is_adverb(clause[0]) && !matcher_.knows(clause.spelled()))
    return clause.claim_all(Role::Aside);
  if (clause.link == Link::Purpose && tasks.steps.empty() && !beats().empty() && !beats().back().phase &&
      !matcher_.knows(clause.spelled()))
    return clause.claim_all(Role::Aside);
  if (verb_place(clause, matcher_.vocabulary()) == clause.size() && names_a_prop(clause)) {
    if (const Mention& first = *clause.word(clause.find(kMention)).mention; first.type == PropType::Person)
      return tell(clause, " is left out: it has no verb; say who does what.");
    if (side_in(clause.open()) != Side::None || (next() == nullptr && !beats().empty() && clause.size() == 1))
      return tell(clause, " is left out: it has no verb.");
    clause.force = Force::Remarks;  // "The blue box."
    return pass_over(clause);
  }
  if (room_->has_company() && tasks.steps.empty() && clause.fits(1, "it/them") > 0 &&
      is_example(clause[0], {Sense::Give, Sense::Receive}))
    return tell(clause, " is left out: say which thing.");
  const std::size_t count = beats().size();
  const int seat = !tasks.steps.empty() && tasks.steps.back().verb == Verb::Sit ? room_->seat : kNoProp;
  read_act(clause, span, joins && tasks.steps.empty(), tasks.item);
  // "Kneel on the bed".
  if (const Asked* act = beats().size() > count && beats().back().phase ? &beats().back().phase->main : nullptr;
      act != nullptr && seat != kNoProp && !act->upper && !act->taught && !act->actions.empty() &&
      !matcher_.vocabulary().actions()[act->actions.front()].seated)
    reading_.notices.push_back(in_quotes(typed(span)) + " cannot be done on " + in_quotes(room_->prop(seat).name) +
                               ", so the actor gets up for it.");
  if (tasks.watched != kNoProp && beats().size() > count) beats().back().step.look_at = room_->prop(tasks.watched).name;
}

}  // namespace understudy::grammar

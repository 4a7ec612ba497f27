// The rules of TaskRules that hold a finished task against its words, and say where it does less or something else.

#include <algorithm>

#include "core/language/stems.h"
#include "core/language/task_rules.h"

namespace understudy::grammar {

void TaskRules::tell_shortfalls() {
  // One notice is enough to say that a clause is not done as it was asked.
  for (const auto rule : {&TaskRules::tell_other_sense, &TaskRules::tell_other_end, &TaskRules::tell_other_hands}) {
    if (tasks_.notices.empty()) (this->*rule)(tasks_.steps.back());
  }
}

/// The prop chose the task as much as the verb did: "roll the ball" kicks it.
void TaskRules::tell_other_sense(const FlatStep& step) {
  using enum Sense;
  const Argument* object = frame_.find({Relation::Object});
  if (frame_.verb.empty() || (object == nullptr && step.verb != Verb::Dance)) return;
  const auto expect = [this](Senses senses, std::string_view instead) {
    if (!surely_means(frame_.verb, senses, matcher_.vocabulary()) &&
        !frame_.verb.starts_with(words_of(instead).front()))
      tell(in_quotes(frame_.verb) + " is taken for " + in_quotes(instead) + ".");
  };
  const bool foot = frame_.limb == Frame::Limb::Foot;
  // "Elbow" and "knee" name what strikes.
  const bool part = is_body_word(base_form(frame_.verb, matcher_.vocabulary()));
  switch (step.verb) {
    case Verb::Kick:
      if (!foot) expect({Kick, Strike, Pass}, "kick");
      break;
    case Verb::Throw:
      expect({Throw, Strike, Punch, Pass}, "throw");
      break;
    case Verb::Push:
      expect({Push, Pull, Carry, Put, Lift}, "push");
      break;
    case Verb::Strike:
      if (part && step.prompt.empty() && frame_.is({Punch})) tell("the blow is given with the fist.");
      if (!foot && !blow_named()) expect({Strike, Punch, Kick, Push}, "hit");
      break;
    case Verb::Punch:
      if (frame_.is({Punch}) && (part || !blow().empty())) tell("another actor can only be given a plain punch.");
      if (!frame_.noun) expect({Strike, Punch}, "punch");
      break;
    case Verb::Shove:
      expect({Push, Strike}, "shove");
      break;

    case Verb::Dance:
      if (stem_of(frame_.verb) != "danc") tell("two actors know only a salsa step, and dance that.");
      break;
    case Verb::PickUp:
      expect({Lift, Carry}, "pick up");
      break;
    case Verb::Look:
      if (frame_.limb == Frame::Limb::None) expect({Look, Face}, "look at");
      break;
    case Verb::StepOn:
    case Verb::StepOver:
      if (object->mention->type != PropType::Stairs)
        expect({Climb, Cross, Hop, Go, Run, Roam}, step.verb == Verb::StepOn ? "step onto" : "step over");
      break;
    default:
      break;
  }
}

/// A particle or a preposition may ask for an end that the task does not reach.
void TaskRules::tell_other_end(const FlatStep& step) {
  const Argument* into = frame_.find({Relation::In});
  if (step.verb == Verb::PickUp &&
      (frame_.has("away/around/round") || (frame_.is({Sense::Carry}) && frame_.has("over")) ||
       (!room_.has_company() && stem_of(frame_.verb) == "hold" && frame_.has("out")))) {
    tell("the actor only picks it up; say where it is to go.");
  } else if (step.verb == Verb::PickUp && stem_of(frame_.verb) == "rais" && frame_.arguments.size() == 1 &&
             is_item(meant_by(frame_.arguments.front(), is_item))) {
    tell("the actor only picks it up; say how high, as in \"overhead\".");
  } else if ((step.verb == Verb::Follow || step.verb == Verb::Shove) && frame_.has("out") && tasks_.felled == kNoProp &&
             frame_.arguments.size() == 1) {
    tell("this takes nobody out of the room; say who leaves.");
  } else if (step.verb == Verb::Go && into != nullptr && into->lead == Words{"into"} && !into->mention->pronoun &&
             into->mention->type != PropType::Door) {
    tell("the actor stops short, and does not collide.");
  } else if (step.verb == Verb::Look && !step.prop.empty() && into != nullptr &&
             std::ranges::any_of(room_.props(), [&step](const PlacedProp& placed) {
               return placed.prop.name == step.prop && placed.prop.type == PropType::Box;
             })) {
    tell(in_quotes(step.prop) + " is closed, so it is only looked at.");
  } else if (step.verb == Verb::Carry && std::ranges::any_of(frame_.arguments, [](const Argument& argument) {
               return side_in(argument.lead) != Side::None;
             })) {
    tell("it is put at the nearest side.");
  }
}

/// A task uses the hands that it needs, however many are asked for.
void TaskRules::tell_other_hands(const FlatStep& step) {
  const auto prop =
      std::ranges::find(room_.props(), step.prop, [](const PlacedProp& placed) { return placed.prop.name; });
  const bool holds =
      prop != room_.props().end() && is_portable(prop->prop) &&
      (step.verb == Verb::PickUp || step.verb == Verb::Carry || step.verb == Verb::PutDown || step.verb == Verb::Give);
  const bool single = holds ? is_item(prop->prop)
                            : step.verb == Verb::Strike || step.verb == Verb::Punch || step.verb == Verb::Knock ||
                                  step.verb == Verb::Reach || step.verb == Verb::Point;
  if (step.verb == Verb::Kick && is_among(frame_.limb_word, "knee/heel"))
    tell("the actor kicks with the front of the foot.");
  if (frame_.limb != Frame::Limb::Hand) return;
  if (frame_.limbs == 2 && single) tell("the actor does this with one hand.");
  if (frame_.limbs == 1 && holds && !single) tell("the actor needs both hands for this.");
}

}  // namespace understudy::grammar

// The rules of TaskRules for getting somewhere: the gait, the way and changes of level.

#include <algorithm>
#include <utility>

#include "core/language/stems.h"
#include "core/language/task_rules.h"
#include "core/scene/ground.h"

namespace understudy::grammar {
namespace {

/// As a step spells it.
std::string relation_name(Relation relation) {
  constexpr std::pair<Relation, const char*> kNames[] = {{Relation::Around, "around"},     {Relation::Behind, "behind"},
                                                         {Relation::Front, "in_front_of"}, {Relation::Beside, "beside"},
                                                         {Relation::Between, "between"},   {Relation::Past, "past"},
                                                         {Relation::Away, "away_from"}};
  const auto* found = std::ranges::find(kNames, relation, &std::pair<Relation, const char*>::first);
  return found == std::end(kNames) ? "" : found->second;
}

}  // namespace

std::string TaskRules::gait() {
  if (gait_) return *gait_;
  using enum Sense;
  const Vocabulary& vocabulary = matcher_.vocabulary();
  Words words = frame_.kind;
  const std::string verb = base_form(frame_.verb, vocabulary);
  const bool plain =
      verb.empty() || (!frame_.is({Run, Roam, Hop}) && frame_.is({Go, Circle, Pass, Retreat, Climb, Descend, Cross,
                                                                  Stand, Stop, Touch, Face, Lift, Carry, Put}));
  if (!plain || words.empty() || verb == "walk") words.push_back(plain ? "walk" : verb);
  if (frame_.is({Hop}) && frame_.is({Cross})) words = {"jump"};
  if (verb == "back" || frame_.rest.take("backward/backwards", Role::Manner)) words.emplace_back("backward");
  if (frame_.rest.take("sideways", Role::Manner)) words.emplace_back("sideways");
  if (frame_.rest.take("on all fours", Role::Manner) ||
      frame_.rest.take("on your/his/her? hands and knees", Role::Manner))
    words = {"crawl"};
  if (frame_.is({Hop}) && frame_.rest.take("on one leg/foot", Role::Manner))
    words = {"hop", "along", "on", "one", "leg"};
  if (words == Words{"walk"} || frame_.is({Hop})) return *(gait_ = words == Words{"walk"} ? "" : spaced_out(words));
  const Asked asked = matcher_.match(words);
  if (asked.sureness == Asked::Sureness::Known && !asked.upper && !frame_.is({Impossible}) &&
      (asked.lasting || !frame_.is({Run, Roam})))
    return *(gait_ = spaced_out(words));
  const std::optional<Sense> sense =
      frame_.is({Impossible}) ? std::nullopt : sense_of(verb, {Run, Roam, Go, Other, Gesture}, vocabulary);
  if (sense == Run) return *(gait_ = "run");
  if ((sense != Roam && sense != Go) || !frame_.kind.empty())
    tell(in_quotes(spaced_out(words)) + " is no gait that the actor knows, so it walks.");
  return *(gait_ = "");
}

void TaskRules::go(int prop, Relation relation, int other) {
  const std::string way = tasks_.whole ? gait() : std::string();
  FlatStep& step = add(Verb::Go, prop);
  step.prompt = way;
  step.relation = relation_name(relation);
  if (other != kNoProp) step.other = room_.prop(other).name;
  if (relation == Relation::Away || relation == Relation::Past) room_.by = kNoProp;
  if (relation == Relation::Around)
    frame_.rest.take("a/one? full? lap/laps/circle/circles/loop/loops/circuit/circuits", Role::Amount);
  const Side side = relation == Relation::Around ? side_in(frame_.rest.open()) : Side::None;
  if (side == Side::None || !frame_.rest.take("in? a? clockwise/anticlockwise direction?", Role::Place)) return;
  // A way round that is chosen is given as a path.
  constexpr int kCorners = 8;
  constexpr float kWide = 0.7F;  // Metres from the prop.
  const float first = heading_of(Vec2(room_.place - room_.outline(prop).centre));
  for (int corner = 0; corner < kCorners; ++corner)
    step.path.push_back(room_.floor_by(
        prop, kWide, first + (side == Side::Left ? 2 : -2) * kPi * static_cast<float>(corner) / kCorners));
  step.to = at_height(step.path.front(), 0);
  step.prop = step.relation = "";
}

/// Ends the last step at a side of a prop as the actor first saw it, or at another actor's own side.
void TaskRules::go_to_side(int prop, Side side) {
  constexpr float kBeside = 0.55F;  // Metres.
  const float ahead = room_.prop(prop).type == PropType::Person
                          ? room_.bearing_before(prop).heading
                          : heading_of(Vec2(room_.outline(prop).centre - room_.home));
  FlatStep& step = tasks_.steps.back();
  step.to = at_height(room_.place = room_.floor_by(prop, kBeside, ahead + (side == Side::Left ? kPi : -kPi) / 2), 0);
  step.prop = step.relation = "";
}

/// Whether the verb takes the actor there. "Dance over to the bag" does, and "bow to the bag" does not.
bool TaskRules::travels(const Argument& argument) const {
  using enum Relation;
  const Relation relation = argument.relation;
  const bool led = relation == To || relation == Around || relation == Past || relation == Away;
  if (frame_.is({Sense::Hop})) return (led || relation == At) && !frame_.amount.times;
  if (frame_.is({Sense::Patrol}) && (relation == Beside || relation == Front || relation == Behind)) return false;
  if (moves(frame_) || frame_.is({Sense::Stand, Sense::Stop})) return true;
  if (!led || frame_.limb != Frame::Limb::None || frame_.is({Sense::Look, Sense::Point})) return false;
  if (relation != To || argument.travelled) return true;
  // One dances for somebody, and whispers to them, from where one is.
  if (is_of_person(argument) &&
      (argument.lead == Words{"for"} ||
       (argument.lead == Words{"to"} && !frame_.is({Sense::Dance}) &&
        sense_of(frame_.verb,
                 {Sense::Roam, Sense::Run, Sense::Say, Sense::Gesture, Sense::Mutual, Sense::Mind, Sense::Give},
                 matcher_.vocabulary())
                .value_or(Sense::Roam) > Sense::Roam)))
    return false;
  const Asked asked = matcher_.match({frame_.verb});
  return asked.sureness != Asked::Sureness::Known ||
         (asked.lasting && !asked.upper && !frame_.is({Sense::Gesture, Sense::Crouch, Sense::Wait}));
}

bool TaskRules::travel() {
  const std::vector<Argument> arguments = frame_.arguments;
  const bool onward = frame_.find({Relation::To, Relation::At}) != nullptr;
  // What is passed comes first, wherever it is said.
  std::vector<const Argument*> way;
  for (const Argument& argument : arguments) {
    const bool via = argument.relation == Relation::Past || argument.relation == Relation::Between ||
                     argument.relation == Relation::Over;
    if (argument.relation == Relation::With) {
      hold(use(argument, is_portable));
    } else if (argument.relation != Relation::Object && argument.relation != Relation::Other &&
               argument.relation != Relation::Through && argument.relation != Relation::Under) {
      way.insert(via ? std::ranges::find(way, Relation::To, &Argument::relation) : way.end(), &argument);
    }
  }
  const std::size_t before = tasks_.steps.size();
  const Vec2 from = room_.place;
  for (std::size_t at = 0; at < way.size(); ++at) {
    const Argument& argument = *way[at];
    if (change_level(argument)) continue;
    std::vector<int> props = use_all(argument);
    if (argument.relation == Relation::Between) {
      if (props.size() == 1 && at + 1 < way.size() && way[at + 1]->relation == Relation::Between)
        props.push_back(use(*way[++at]));
      if (props.size() != 2)
        throw InputError("say between " + in_quotes(room_.prop(props[0]).name) + " and which other prop");
      if (frame_.rest.take("and forth", Role::Place) || frame_.rest.take("to and fro", Role::Place) ||
          frame_.is({Sense::Patrol})) {
        for (const int end : {props[0], props[1], props[0], props[1]}) go(end, Relation::To);
      } else {
        go(props[0], Relation::Between, props[1]);
      }
    } else if (argument.relation == Relation::From && onward) {
      if (room_.by != props[0]) go(props[0], Relation::To);
      room_.home = room_.place;                                     // For "and back".
    } else if (argument.relation != Relation::Around || !onward) {  // A route goes round what is in its way.
      for (const int prop : props) go(prop, argument.relation == Relation::From ? Relation::Away : argument.relation);
      if (const Side side = side_in(argument.lead); side != Side::None && argument.relation == Relation::Beside)
        go_to_side(props.back(), side);
    }
    if (argument.relation != Relation::BackTo) continue;
    tasks_.steps.back().heading = room_.heading = wrapped(room_.heading + kPi);
  }
  if (tasks_.steps.size() == before + 1 && tasks_.steps.back().relation.empty() &&
      tasks_.steps.back().verb == Verb::Go &&
      (frame_.rest.take("halfway/midway", Role::Amount) || frame_.rest.take("half/part of? the? way", Role::Amount))) {
    tasks_.steps.back().prop.clear();
    tasks_.steps.back().to = at_height(room_.place = (room_.place + from) / 2, 0);
    room_.by = kNoProp;
  }
  if (tasks_.steps.size() != before + 1 || (!frame_.amount.metres && !frame_.amount.steps))
    return tasks_.steps.size() > before;
  // "Take three steps toward the sofa" sets the way, and not the end.
  FlatStep& step = tasks_.steps.back();
  if (!step.relation.empty() && step.relation != "away_from") return true;
  const std::string amount = frame_.amount.metres ? std::to_string(*frame_.amount.metres) + " m"
                                                  : std::to_string(*frame_.amount.steps) + " steps";
  const std::string prompt = (step.prompt.empty() ? "walk" : step.prompt) +
                             (step.relation.empty() || step.prompt.ends_with("backward") ? " " : " backward ") + amount;
  step.verb = Verb::Face;
  step.prompt = step.relation = "";
  add(Verb::Act).prompt = prompt;
  frame_.amount.metres.reset();
  frame_.amount.steps.reset();
  room_.by = kNoProp;
  return true;
}

bool TaskRules::change_level(const Argument& argument) {
  using enum Relation;
  const Relation relation = argument.relation;
  const bool climbs = frame_.is({Sense::Climb}) && (relation == To || relation == In);
  const bool down = relation == Off || relation == Down ||
                    (relation == From && (frame_.has("down/up/off") || room_.stands_on != kNoProp));
  const bool up = relation == On || relation == Up || climbs;
  if (!down && !up && relation != Over) return false;
  const int prop = use(argument);
  if (room_.prop(prop).type == PropType::Person && relation != Over) {
    // "Sneaks up on Ben", "gets out of his way".
    if (up && !frame_.has("up")) throw NotInRoom("an actor cannot stand on another");
    if (down) frame_.rest.take("way", Role::Place);
    return go(prop, down ? Away : Behind), true;
  }
  if (down && is_seat(room_.prop(prop)) && room_.stands_on != prop) {
    add(Verb::GetUp);
    room_.seat = kNoProp;
    return true;
  }
  const std::string way = gait();
  if (relation == Down && frame_.has("up") && frame_.rest.take("and", Role::Structure))
    add(Verb::StepOn, prop).prompt = way;
  add(down ? Verb::StepOff : up ? Verb::StepOn : Verb::StepOver, prop).prompt = way;
  room_.stands_on = up ? prop : kNoProp;
  return true;
}

}  // namespace understudy::grammar

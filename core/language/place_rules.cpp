// The rules of TaskRules for going somewhere, resting on something and attending to it.

#include <algorithm>
#include <utility>

#include "core/language/stems.h"
#include "core/language/task_rules.h"
#include "core/scene/ground.h"
#include "core/scene/step_form.h"

namespace understudy::grammar {
namespace {

constexpr float kFarOff = 50;  // Metres to a point that stands for a direction.

bool moves(const Frame& frame) {
  using enum Sense;
  return frame.verb.empty() || frame.is({Go, Run, Roam, Patrol, Circle, Pass, Retreat, Hop, Climb, Descend, Cross});
}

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

/// Whether the verb takes the actor there. "Dance over to the bag" does, and "bow to the bag" does not.
bool TaskRules::travels(const Argument& argument) const {
  using enum Relation;
  const Relation relation = argument.relation;
  const bool led = relation == To || relation == Around || relation == Past || relation == Away;
  if (frame_.is({Sense::Hop})) return (led || relation == At) && !frame_.amount.times;
  if (frame_.is({Sense::Patrol}) && (relation == Beside || relation == Front || relation == Behind)) return false;
  if (moves(frame_) || frame_.is({Sense::Stand, Sense::Stop})) return true;
  if (!led || frame_.limb != Frame::Limb::None) return false;
  if (relation != To || argument.travelled) return true;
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

void TaskRules::rest(Verb verb, int prop) {
  Clause& rest = frame_.rest;
  if (verb == Verb::Lie) {
    rest.take("flat", Role::Action);
    rest.take("on your/his/her/their/the back", Role::Action) || rest.take("face up", Role::Action);
  }
  if (room_.prop(prop).type == PropType::Person) throw NotInRoom("an actor cannot rest on another");
  if (room_.is_taken(prop)) {
    Whereabouts trial = room_;
    trial.place = room_.outline(prop).centre;
    const int other = trial.nearest(has_back);
    if (other == kNoProp || room_.is_taken(other)) throw NotInRoom(in_quotes(room_.prop(prop).name) + " is taken");
    if (room_.prop(other).type != PropType::Chair)
      tell(in_quotes(room_.prop(prop).name) + " is taken, so the actor takes " + in_quotes(room_.prop(other).name) +
           ".");
    prop = other;
  }
  add(verb, prop);
  room_.seat = prop;
  room_.lying = verb == Verb::Lie;
}

bool TaskRules::rest_on(const Argument& argument) {
  using enum Sense;
  if (frame_.floor) return false;
  const bool upon = argument.relation == Relation::On || argument.relation == Relation::In;
  const Test bears = [](const Prop& prop) { return !is_free(prop); };
  Whereabouts trial = room_;
  const Prop& prop = room_.prop(trial.resolve(*argument.mention, bears).front());
  const bool bed = prop.type == PropType::Bed;
  if (argument.relation == Relation::To && bed && argument.mention->typed() == "bed" && frame_.is({Go}))
    return frame_.rest.take("for/to a/some? sleep/sleeping/nap/rest", Role::Action), rest(Verb::Lie, use(argument)),
           true;
  if (!upon && frame_.is({Sit}) && !is_seat(prop)) {
    // "Sit at the table" is on a chair there.
    constexpr float kAtTable = 1.2F;  // Metres.
    const int table = trial.resolve(*argument.mention).front();
    trial.place = room_.outline(table).centre;
    const int chair = trial.nearest(has_back);
    if (chair == kNoProp || room_.outline(table).distance(room_.outline(chair).centre) > kAtTable) return false;
    (void)use(argument);
    return rest(Verb::Sit, chair), true;
  }
  if (!upon && !(is_seat(prop) && (argument.relation == Relation::Over || argument.relation == Relation::At) &&
                 frame_.is({Sit, Lie})))
    return false;
  if (frame_.is({Slump, Go}) && frame_.rest.take("asleep", Role::Action)) frame_.verb = "sleep";
  const std::optional<Sense> nearest = sense_of(
      frame_.verb, {Sit, Lie, Sleep, Slump, Wait, Stand, Hop, Climb, Go, Gesture, Other}, matcher_.vocabulary());
  const bool listed = nearest && frame_.is({*nearest});
  Sense sense = !listed && is_verb(frame_.verb, matcher_.vocabulary()) ? Other : nearest.value_or(Other);
  const bool gets =
      is_among(stem_of(frame_.verb), "get/climb/crawl/go") || frame_.verb.empty() || argument.relation == Relation::In;
  // Whatever else one does "down onto" a seat is sitting.
  const bool sinks = !listed && (frame_.has("down/out") || !is_verb(frame_.verb, matcher_.vocabulary()));
  const bool self = frame_.rest.has("yourself/himself/herself/themselves");
  if (is_seat(prop) && (sinks || self || (gets && moves(frame_))) && sense != Lie && sense != Sleep && sense != Sit)
    sense = Slump;
  if (sense != Sit && sense != Lie && sense != Sleep &&
      !((sense == Slump || sense == Wait) && (is_seat(prop) || frame_.has("down"))))
    return false;
  const bool lies = sense == Sleep || (sense == Slump && frame_.has("out")) ||
                    (sense == Lie && (stem_of(frame_.verb) != "stretch" || frame_.has("out"))) || (bed && sense != Sit);
  if (sense == Lie && !lies) return false;
  rest(lies && prop.type != PropType::Chair ? Verb::Lie : Verb::Sit, use(argument, bears));
  return true;
}

bool TaskRules::attend(const Argument* target) {
  const bool away = target->relation == Relation::Away || target->relation == Relation::BackTo;
  for (const int prop : use_all(*target)) attend_to(prop, away);
  return true;
}

bool TaskRules::attend_to(int prop, bool away) {
  using enum Sense;
  const bool head = frame_.limb == Frame::Limb::Head;
  const Sense sense = head ? Look : sense_of(frame_.verb, {Look, Point, Face}, matcher_.vocabulary()).value_or(Look);
  FlatStep& step = add(sense == Point                                            ? Verb::Point
                       : sense == Look && !(away && !frame_.is({Look}) && !head) ? Verb::Look
                                                                                 : Verb::Face,
                       away ? kNoProp : prop);
  if (away) {
    room_.heading = heading_of(Vec2(room_.place - room_.outline(prop).centre));
    step.to = at_height(room_.place + kFarOff * facing(room_.heading), 1.6F);
  }
  if (sense == Point && frame_.side != Side::None) step.with = frame_.side == Side::Left ? kLeftWrist : kRightWrist;
  if (head || (sense == Point && frame_.limb != Frame::Limb::Foot)) use_limb();
  if (step.verb == Verb::Face) frame_.amount.degrees.reset();
  return true;
}

bool TaskRules::by_place() {
  using enum Sense;
  const Argument first = frame_.arguments.front();
  const Relation relation = first.relation;
  const Vocabulary& vocabulary = matcher_.vocabulary();
  const bool aimed =
      relation == Relation::At || relation == Relation::To || relation == Relation::On || relation == Relation::In;
  Whereabouts trial = room_;
  const Prop& prop = room_.prop(trial.resolve(*first.mention).front());
  if (relation == Relation::BackTo && (!moves(frame_) || frame_.verb.empty()) &&
      (frame_.verb.empty() || frame_.is({Face, Stand})))
    return attend(&first);
  if (frame_.limb == Frame::Limb::Head && aimed && frame_.is({Face, Put, Go, Look, Wait, Other})) return attend(&first);
  if (frame_.verb.empty() && frame_.limb == Frame::Limb::Head) return attend(&first);
  if (frame_.limb != Frame::Limb::None && relation == Relation::On && !is_free(prop) &&
      frame_.is({Strike, Punch, Shut, Knock}))
    return touch(use(first)), true;
  if (frame_.limb != Frame::Limb::None && relation == Relation::On && frame_.is({Put, Wait}))
    return touch(use(first)), true;
  if (is_free(prop) && aimed &&
      (frame_.is({Kick, Punch, Strike}) ||
       (prop.type == PropType::Bag && is_among(stem_of(frame_.verb), "swing/lash/lai/wail"))) &&
      !frame_.is({Roam}) && (frame_.noun || relation != Relation::To || !frame_.is({Cross})))
    return handle(use(first), frame_.is({Kick}) ? Kick : Punch);
  if (frame_.is({Touch}) && aimed && !frame_.has("down")) return touch(use(first)), true;
  if (frame_.is({Look, Point, Face}) &&
      !(first.travelled && !frame_.is({Look, Point}) && stem_of(frame_.verb) == "squar") &&
      (aimed || relation == Relation::Away || (frame_.is({Look}) && relation == Relation::Over)))
    return attend(&first);
  if (frame_.is({Look}) && (relation == Relation::Under || relation == Relation::Behind)) {
    // One has to get there to see.
    gait_.emplace();
    const int place = use(first);
    go(place, relation);
    add(relation == Relation::Under ? Verb::Act : Verb::Look, relation == Relation::Under ? kNoProp : place);
    if (relation == Relation::Under)
      std::tie(tasks_.steps.back().prompt, tasks_.steps.back().look_at) = std::pair("crouch", prop.name);
    return true;
  }
  if (relation == Relation::To && !frame_.is({Face}) &&
      frame_.rest.take("yourself/himself/herself/themselves", Role::Who)) {
    // "Drags himself to the sofa".
    if (frame_.is({Pull, Carry, Push})) frame_.rest.add({"wearily"});
    frame_.verb = "walk";
    return travel();
  }
  if (frame_.is({Hide}) && relation == Relation::Behind) {
    gait_.emplace();
    go(use(first), relation);
    add(Verb::Act).prompt = "crouch and stay there";
    return true;
  }
  if (room_.in_hand() != kNoProp && frame_.is({Put, Throw}) &&
      frame_.rest.find("yourself/himself/herself") == frame_.rest.size() && !is_seat(prop))
    return handle(room_.in_hand(), frame_.is({Throw}) ? Throw : Put);
  if (frame_.is({Rise, Stand, Go, Hop}) && is_seat(prop) && (relation == Relation::From || relation == Relation::Off) &&
      (frame_.has("up") || frame_.is({Rise}) || room_.seat != kNoProp) && frame_.arguments.size() == 1) {
    (void)use(first);
    add(Verb::GetUp);
    room_.seat = kNoProp;
    return true;
  }
  if (frame_.is({Stand, Stop, Wait}) && frame_.amount.metres && frame_.arguments.size() == 1 &&
      relation != Relation::To && relation != Relation::On) {
    // "Stand two metres from the bag".
    const int place = use(first);
    const float front = room_.prop(place).heading;
    const Vec2 point = room_.floor_by(place, *std::exchange(frame_.amount.metres, std::nullopt),
                                      relation == Relation::Front    ? std::optional(front)
                                      : relation == Relation::Behind ? std::optional(front + kPi)
                                                                     : std::nullopt);
    room_.visit(place);
    FlatStep& step = add(Verb::Go);
    step.to = at_height(room_.place = point, 0);
    step.heading = heading_of(Vec2(room_.outline(place).centre - point));
    return true;
  }
  if (rest_on(first)) return true;
  const bool level = relation == Relation::On || relation == Relation::Off || relation == Relation::Up ||
                     relation == Relation::Down || relation == Relation::Over;
  if (level ? moves(frame_) || frame_.is({Stand}) || (prop.type == PropType::Stairs && relation != Relation::On)
            : travels(first) || relation == Relation::With) {
    if (relation == Relation::With && !moves(frame_)) return false;
    // "Jump up and down on the platform" is done there.
    if (relation == Relation::On && frame_.has("up") && frame_.has("down")) return false;
    return travel();
  }
  if (relation != Relation::At || is_verb(frame_.verb, vocabulary) ||
      sense_of(frame_.verb, {Look, Point, Gesture, Other}, vocabulary) != Look)
    return false;
  return attend(&first);
}

/// "Sit down", "come back", "step off": the place is the one at hand.
bool TaskRules::with_no_place() {
  using enum Sense;
  Clause& rest = frame_.rest;
  if (frame_.is({Sit})) rest.take("on the edge/end/side", Role::Place);
  const bool mimed =
      frame_.floor || rest.has("on/in/onto/into the/a") || rest.has("cross/legged/lotus/ups/heels/haunches");
  if (frame_.is({Sit, Slump, Lie, Sleep}) && !mimed && frame_.limb == Frame::Limb::None && !frame_.has("up")) {
    const bool lies = !frame_.is({Sit, Slump});
    const Test bears = [lies](const Prop& prop) { return is_seat(prop) && (!lies || prop.type != PropType::Chair); };
    int prop = room_.at_hand(bears);
    if (prop != room_.by && prop != room_.seat && !frame_.has("there")) prop = kNoProp;
    if (prop == kNoProp && frame_.is({Sit}) && room_.together.size() > 1)
      prop = room_.nearest([](const Prop& other) { return other.type == PropType::Sofa; });
    if (prop == kNoProp && frame_.is({Sit})) prop = room_.nearest(has_back);
    if (prop == kNoProp && (frame_.is({Sit, Sleep}) || (lies && frame_.has("down"))))
      prop = room_.nearest([](const Prop& other) { return other.type == PropType::Bed; });
    const bool sure = frame_.is({Sit, Sleep}) || stem_of(frame_.verb) == "lie" || frame_.has("down/out/back") ||
                      (frame_.is({Slump}) && room_.seat == kNoProp);
    if (prop == kNoProp || !sure || (room_.low && !frame_.is({Sit}))) return false;
    refuse_unknown_place();
    this->rest(lies || (room_.prop(prop).type == PropType::Bed && !frame_.is({Sit})) ? Verb::Lie : Verb::Sit, prop);
    return true;
  }
  if (frame_.is({Look, Point, Face}) &&
      rest.take("at/to/toward/towards? the? camera/audience/viewer/me", Role::Place) && !room_.props().empty()) {
    add(frame_.is({Look}) ? Verb::Look : frame_.is({Point}) ? Verb::Point : Verb::Face);
    return true;
  }
  if (const Clause untouched = rest;
      frame_.is({Look, Point}) && !frame_.has("down/around") && frame_.limb != Frame::Limb::Foot) {
    const bool above = rest.take("up? at/to/toward/towards/into the ceiling/sky/stars/heavens/clouds", Role::Place) ||
                       rest.take("upward/upwards/skyward/overhead", Role::Place);
    if ((above || frame_.has("up")) && frame_.is({Look}) && !rest.has("at/to/from/for/and")) {
      constexpr float kHigh = 4;  // Metres, at half as many ahead.
      add(Verb::Look).to = at_height(room_.place + kHigh / 2 * facing(room_.heading), kHigh);
      return true;
    }
    rest = untouched;
  }
  if (room_.together.size() > 1 && stem_of(frame_.verb) == "meet") {
    if (rest.take("in the middle/centre/center of? the? room/floor/stage?", Role::Place) ||
        rest.take("halfway/midway", Role::Place)) {
      add(Verb::Go, room_.partner());
      return true;
    }
    if (room_.leads()) add(Verb::Go, room_.partner());
    return true;
  }
  if (!moves(frame_) || frame_.verb.empty()) return false;
  const bool bare = !frame_.amount.steps && !frame_.amount.metres && !frame_.amount.times && !frame_.amount.seconds;
  const int stairs = room_.nearest([](const Prop& prop) { return prop.type == PropType::Stairs; });
  const int ledge = room_.at_hand(bears_feet);
  const bool steps = is_among(stem_of(frame_.verb), "step/climb/com/hop/get") || frame_.is({Descend});
  if (frame_.has("downstairs")
          ? stairs != kNoProp
          : bare && !frame_.has("up") && !rest.has("on/the/low") && (frame_.has("down/off") || frame_.is({Descend})) &&
                (room_.stands_on != kNoProp || (steps && !room_.travelled && room_.nearest(bears_feet) != kNoProp))) {
    const std::string way = gait();
    add(Verb::StepOff).prompt = way;
    room_.stands_on = kNoProp;
    return true;
  }
  const bool mounts =
      bare && frame_.has("up/on") && !frame_.has("down") && (frame_.is({Climb}) || stem_of(frame_.verb) == "step");
  const bool treads = frame_.is({Climb}) && stairs != kNoProp && rest.take("steps/stairs", Role::Prop);
  if (const int prop = frame_.has("upstairs") || treads ? stairs : mounts ? ledge : kNoProp; prop != kNoProp) {
    const std::string way = gait();
    add(Verb::StepOn, prop).prompt = way;
    room_.stands_on = prop;
    return true;
  }
  constexpr std::string_view kOrigins[] = {
      ("to where you/he/she/they/it/we/@ first/had? started/began/was/were/came/stood from/standing/off? "
       "before/originally?"),
      ("to the/your/his/her/their/its starting/original/initial/start/first/old/same/previous "
       "spot/position/point/place/location/mark"),
      "to the/your/his/her/their? start/beginning/origin/spot/place/mark", "the way you/he/she/they came", "to me"};
  if (bare && !room_.props().empty() &&
      rest.take("to/in/into the centre/center/middle of? the? room/floor/stage?", Role::Place)) {
    const std::string way = gait();
    FlatStep& step = add(Verb::Go);
    step.prompt = way;
    step.to = at_height(room_.place = room_.middle(), 0);
    room_.travelled = true;
    room_.by = room_.seat = kNoProp;
    return true;
  }
  const bool named =
      std::ranges::any_of(kOrigins, [&rest](std::string_view pattern) { return rest.take(pattern, Role::Place); });
  const bool returns = stem_of(frame_.verb) == "return"
                           ? stems_of(rest.open()).empty() || is_adverb(rest[0])
                           : frame_.has("back/home") && !frame_.has("up/down") && frame_.is({Go, Run}) &&
                                 stem_of(frame_.verb) != "step" && !rest.has("and/forth/to/into");
  if (!bare || !(named || returns) || !room_.travelled) return false;
  const std::string way = gait();
  FlatStep& step = add(Verb::Go);
  step.prompt = way;
  step.to = at_height(room_.place = room_.home, 0);
  room_.by = room_.seat = kNoProp;
  return true;
}

}  // namespace understudy::grammar

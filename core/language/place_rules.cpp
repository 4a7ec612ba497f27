// The rules of TaskRules for a prop that is a place: one to go to, to rest on or to attend to.

#include <algorithm>
#include <utility>

#include "core/language/stems.h"
#include "core/language/task_rules.h"
#include "core/scene/ground.h"
#include "core/scene/step_form.h"

namespace understudy::grammar {
namespace {

constexpr float kFarOff = 50;  // Metres to a point that stands for a direction.

}  // namespace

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
  if (!upon && frame_.is({Sit}) && !is_seat(prop) && argument.relation != Relation::Under) {
    // "Sit at the table" is on a chair there.
    constexpr float kAtTable = 1.2F;  // Metres.
    const int table = trial.resolve(*argument.mention).front();
    trial.place = room_.outline(table).centre;
    const int chair = trial.nearest(has_back);
    if (chair == kNoProp || room_.outline(table).distance(room_.outline(chair).centre) > kAtTable) {
      if (argument.relation == Relation::At && prop.type == PropType::Table)
        tell("there is no free chair there, so the actor sits on the floor.");
      return false;
    }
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
  // The "it" of "looks inside it" is what has an inside.
  const Test hollow = [](const Prop& prop) { return prop.type == PropType::Box || is_item(prop); };
  for (const int prop : use_all(*target, target->relation == Relation::In ? hollow : Test())) attend_to(prop, away);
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

/// "Runs a hand over the table", "casts his eyes over the book": the verb moves the limb, and not the actor.
bool TaskRules::by_limb(const Argument& place) {
  if (frame_.limb == Frame::Limb::Head && frame_.limb_word != "head") return attend(&place);
  const bool upon = place.relation == Relation::On || place.relation == Relation::To;
  const bool along = place.relation == Relation::Over || has_word(place.lead, "along");
  if (frame_.limb != Frame::Limb::Hand || is_of_person(place) ||
      !(along || (upon && (moves(frame_) || frame_.is({Sense::Carry})))))
    return false;
  if (along) tell("the actor cannot stroke a thing, and only lays a hand on it.");
  return touch(use(place)), true;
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
  const bool laid = frame_.limb_word == "head" && relation == Relation::On;
  if (frame_.limb == Frame::Limb::Head && aimed && !laid && frame_.is({Face, Put, Go, Look, Wait, Other}))
    return attend(&first);
  if (frame_.moves_limb && !frame_.verb.empty() &&
      !(aimed && frame_.is({Touch, Put, Wait, Point, Face, Look, Kick, Punch, Strike, Shut, Knock})))
    return by_limb(first);
  if (frame_.verb.empty() && frame_.limb == Frame::Limb::Head) return attend(&first);
  if (frame_.limb != Frame::Limb::None && relation == Relation::On && !is_free(prop) &&
      frame_.is({Strike, Punch, Shut, Knock}))
    return thump(use(first)), true;
  if (frame_.limb != Frame::Limb::None && relation == Relation::On && frame_.is({Put, Wait}))
    return touch(use(first)), true;
  if (is_free(prop) && aimed &&
      (frame_.is({Kick, Punch, Strike}) ||
       (prop.type == PropType::Bag && is_among(stem_of(frame_.verb), "swing/lash/lai/wail"))) &&
      !frame_.is({Roam}) && (frame_.noun || relation != Relation::To || !frame_.is({Cross})))
    return handle(use(first), frame_.is({Kick}) ? Kick : Punch);
  if (frame_.is({Touch}) && aimed && !frame_.has("down")) return touch(use(first)), true;
  // One turns in a bed and turns on a phone without facing either.
  const bool within =
      frame_.is({Face}) && (relation == Relation::On || relation == Relation::In) && !is_of_person(first);
  if (frame_.is({Look, Point, Face}) && !within &&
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
    const bool points = stem_of(frame_.verb) == "point" && frame_.limb == Frame::Limb::None && !room_.props().empty();
    if ((above || frame_.has("up")) && (frame_.is({Look}) || points) && !rest.has("at/to/from/for/and")) {
      constexpr float kHigh = 4;  // Metres, at half as many ahead.
      add(points ? Verb::Point : Verb::Look).to = at_height(room_.place + kHigh / 2 * facing(room_.heading), kHigh);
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

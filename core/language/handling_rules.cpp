// The rules of TaskRules for what is struck, sent, carried and touched.

#include <algorithm>
#include <utility>

#include "core/language/stems.h"
#include "core/language/task_rules.h"
#include "core/scene/ground.h"
#include "core/scene/handling.h"
#include "core/scene/step_form.h"

namespace understudy::grammar {
namespace {

constexpr std::initializer_list<Relation> kDestinations = {
    Relation::To,     Relation::At,    Relation::On,    Relation::In,      Relation::Beside,
    Relation::Behind, Relation::Front, Relation::Under, Relation::Between, Relation::Around,
    Relation::Past,   Relation::Away,  Relation::Up,    Relation::Down};

}  // namespace

/// The punch or kick that the vocabulary knows the verb as.
std::optional<Sense> TaskRules::blow_named() const {
  const Vocabulary& vocabulary = matcher_.vocabulary();
  if (vocabulary.openings(stem_of(frame_.verb)) == 0) return std::nullopt;
  const Asked asked = matcher_.match({frame_.verb});
  if (asked.taught) return std::nullopt;
  const Words title = words_of(vocabulary.actions()[asked.actions.front()].title);
  for (const Sense blow : {Sense::Punch, Sense::Kick}) {
    if (std::ranges::any_of(title,
                            [blow](const std::string& word) { return is_example(word, {blow}) && word != "box"; }))
      return blow;
  }
  return std::nullopt;
}

std::optional<Sense> TaskRules::sense_for(const Prop& prop) {
  using enum Sense;
  const Vocabulary& vocabulary = matcher_.vocabulary();
  const bool sent = frame_.find(kDestinations) != nullptr || frame_.floor || frame_.has("upstairs/downstairs");
  if (prop.type == PropType::Person && !frame_.is({Go, Circle, Pass})) return Other;
  if (frame_.is({Open, Shut}) && !frame_.is({Strike}) && stem_of(frame_.verb) != "slam") return Other;
  if (frame_.is({Lift}) && frame_.has("up") && is_portable(prop)) return Lift;
  if (frame_.is({Put, Slump}) && is_portable(prop) && (sent || frame_.has("down/back"))) return Put;
  if (frame_.is({Carry, Lift}) && is_portable(prop) && (sent || frame_.has("back/here"))) return Carry;
  const auto sense_in = [&](const std::string& verb) {
    if (prop.type == PropType::Bag)
      return sense_of(verb, {Strike, Kick, Punch, Touch, Look, Point, Face, Push, Circle, Pass, Go, Lift, Carry, Other},
                      vocabulary);
    if (is_loose(prop))
      return sense_of(verb,
                      {Kick, Throw, Lift, Put, Carry, Push, Pull, Cross, Punch, Strike, Touch, Look, Point, Face,
                       Circle, Pass, Hop, Go, Other},
                      vocabulary);
    return sense_of(verb, {Climb, Descend, Cross, Hop, Circle, Pass, Touch, Look,  Point,  Face, Go,
                           Sit,   Lift,    Carry, Put, Push,   Pull, Kick,  Punch, Strike, Other},
                    vocabulary);
  };
  const std::optional<Sense> sense = sense_in(frame_.verb);
  if (sense == Kick && prop.type != PropType::Ball && stem_of(frame_.verb) == "shoot") return Other;
  // With an object, "turn" is no facing, and "move" and "head" are no going.
  if (sense == Face && frame_.is({Face}) && !is_among(stem_of(frame_.verb), "fac/confront")) return Other;
  if (sense == Go && stem_of(frame_.verb) == "mov") return Carry;
  if (sense == Go && is_body_word(base_form(frame_.verb, vocabulary)) && is_loose(prop)) return Other;
  if (sense && frame_.is({*sense})) return sense;
  // Whatever the verb, a box that it takes somewhere is carried.
  if ((prop.type == PropType::Box || is_item(prop)) && sent && sense != Throw && sense != Kick && sense != Push &&
      sense != Pull)
    return Carry;
  if (prop.type == PropType::Ball && sent && sense != Throw && sense != Carry && sense != Put)
    return room_.held != kNoProp ? Throw : Kick;
  // "Roll the ball to the table".
  if (sent && prop.type == PropType::Ball) return sense != Throw && is_verb(frame_.verb, vocabulary) ? Kick : sense;
  if (frame_.limb == Frame::Limb::Foot && is_free(prop)) return Kick;
  // The vocabulary may know the verb as another word for a blow. Any other action that it knows by it is mimed.
  if (const std::optional<Sense> blow = is_free(prop) ? blow_named() : std::nullopt) return blow;
  if (vocabulary.openings(stem_of(frame_.verb)) > 0 && sense != Strike && sense != Punch && sense != Kick &&
      sense != Look)
    return Other;
  if (sense || !is_loose(prop)) return sense;
  if (frame_.has("up") && is_portable(prop)) return Lift;
  const Sense usual = prop.type == PropType::Bag ? Strike : prop.type == PropType::Ball ? Kick : Lift;
  tell(in_quotes(frame_.verb) + " is no verb that the actor knows, and is taken for " +
       in_quotes(usual == Strike ? "hit"
                 : usual == Kick ? "kick"
                                 : "pick up") +
       ".");
  return usual;
}

bool TaskRules::by_object(const Argument& object) {
  if (frame_.verb.empty()) return false;
  if (stem_of(frame_.verb) == "shar" && is_seat(meant_by(object))) return rest(Verb::Sit, use(object)), true;
  const bool handled = frame_.is({Sense::Lift, Sense::Carry, Sense::Put, Sense::Throw}) && !frame_.noun;
  const bool struck = frame_.is({Sense::Kick, Sense::Punch, Sense::Strike, Sense::Push, Sense::Pull, Sense::Throw});
  const Test suiting = handled ? Test(is_portable) : struck ? Test(is_loose) : Test();
  // "It" of a mimed thing is no prop that merely happens to have been named.
  if (object.mention->pronoun && handled && room_.nearest(is_portable) == kNoProp) return false;
  const Frame untouched = frame_;
  Whereabouts trial = room_;
  const std::optional<Sense> sense = sense_for(room_.prop(trial.resolve(*object.mention, suiting).front()));
  if (!sense || sense == Sense::Other) return false;
  std::vector<int> props;
  for (const Argument& argument : untouched.arguments) {
    if (argument.relation != Relation::Object) continue;
    std::ranges::copy(use_all(argument, suiting), std::back_inserter(props));
    if (stem_of(frame_.verb) == "leav" && !room_.holds(props.back())) frame_.rest.claim(argument.span, Role::Denied);
  }
  if (is_among(stem_of(frame_.verb), "stack/pil") && props.size() > 1 && frame_.find(kDestinations) == nullptr) {
    frame_.rest.take("on top of? each/one other/another", Role::Place);
    for (std::size_t at = 1; at < props.size(); ++at)
      add(Verb::PutDown, props[at]).other = room_.prop(props[at - 1]).name;
    return true;
  }
  return std::ranges::all_of(props, [&](int prop) { return handle(prop, *sense); });
}

bool TaskRules::handle(int prop, Sense sense) {
  const Prop& thing = room_.prop(prop);
  const bool bag = thing.type == PropType::Bag;
  const bool ball = thing.type == PropType::Ball;
  const bool foot = frame_.limb == Frame::Limb::Foot;
  const bool sent = frame_.find(kDestinations) != nullptr;
  switch (sense) {
    case Sense::Look:
    case Sense::Point:
    case Sense::Face:
      return attend_to(prop, false);
    case Sense::Touch:
      if (stem_of(frame_.verb) == "reach" && !is_free(thing) && frame_.limb == Frame::Limb::None)
        return handle(prop, Sense::Go);
      if (foot && is_free(thing)) return handle(prop, Sense::Kick);
      touch(prop);
      return true;
    case Sense::Kick:
      if (ball || (thing.type == PropType::Box && room_.outline(prop).bottom < 0.1F && thing.size.y() < 0.45F)) {
        send(Verb::Kick, prop);
      } else {
        strike(prop, true);
      }
      return true;
    case Sense::Strike:
    case Sense::Punch:
      if (const Argument* missile = frame_.find({Relation::With})) {
        add(Verb::Throw, use(*missile, is_portable)).other = thing.name;
        return true;
      }
      if (foot || (ball && sense == Sense::Strike && frame_.limb == Frame::Limb::None))
        return handle(prop, Sense::Kick);
      if (!is_free(thing) && frame_.limb == Frame::Limb::Hand) return thump(prop), true;
      strike(prop, false);
      return true;
    case Sense::Pass:
      if (is_portable(thing) && sent) return handle(prop, ball && room_.held != prop ? Sense::Kick : Sense::Throw);
      go(prop, Relation::Past);
      return true;
    case Sense::Throw:
      send(Verb::Throw, prop);
      return true;
    case Sense::Pull:
    case Sense::Push:
      if (ball || (foot && is_free(thing))) return handle(prop, Sense::Kick);
      if (sense == Sense::Pull) tell("the actor cannot pull, so it pushes.");
      if (bag || (is_free(thing) && !is_bulky(thing) && !sent && frame_.has("over/down"))) {
        strike(prop, false);
      } else {
        send(Verb::Push, prop);
      }
      return true;
    case Sense::Lift:
    case Sense::Carry:
    case Sense::Put:
      if (thing.type == PropType::Stairs) return handle(prop, frame_.has("down") ? Sense::Descend : Sense::Climb);
      if (is_seat(thing) && is_among(stem_of(frame_.verb), "tak/grab")) return handle(prop, Sense::Sit);
      if (!is_free(thing) && stem_of(frame_.verb) == "leav") {
        if (room_.seat == prop) add(Verb::GetUp);
        go(prop, Relation::Away);
      } else if (is_bulky(thing) && sense != Sense::Lift && stem_of(frame_.verb) != "carri") {
        send(Verb::Push, prop);
      } else {
        carry(prop, sense);
      }
      return true;
    case Sense::Sit:
      rest(Verb::Sit, prop);
      return true;
    case Sense::Climb:
    case Sense::Descend:
    case Sense::Cross:
    case Sense::Hop: {
      const bool up = sense == Sense::Climb && !frame_.has("down");
      const std::string way = gait();
      add(up                                             ? Verb::StepOn
          : sense == Sense::Cross || sense == Sense::Hop ? Verb::StepOver
                                                         : Verb::StepOff,
          prop)
          .prompt = way;
      room_.stands_on = up ? prop : kNoProp;
      return true;
    }
    default:
      go(prop, sense == Sense::Circle ? Relation::Around : Relation::To);
      return true;
  }
}

/// The kind of blow, if it is one that the vocabulary has, and not just any.
std::string TaskRules::blow() const {
  Words words = frame_.kind;
  words.push_back(base_form(frame_.verb, matcher_.vocabulary()));
  const bool plain = frame_.kind.empty() && (!frame_.is({Sense::Punch, Sense::Kick, Sense::Push}) ||
                                             is_among(words.back(), "punch/kick/box/boot/shoot/toe"));
  return !plain && (!frame_.kind.empty() || matcher_.knows(words)) ? spaced_out(words) : std::string();
}

void TaskRules::strike(int prop, bool kick) {
  // "Hit it with a jab".
  Clause& rest = frame_.rest;
  for (std::size_t with = rest.find("with"), at = with + 1; at < rest.size(); ++at) {
    if (!is_example(rest[at], {Sense::Punch, Sense::Kick}) || is_example(rest[at + 1], {Sense::Punch, Sense::Kick}))
      continue;
    const std::size_t lead = rest.fits(with, "with a/an/your/his/her?");
    kick = is_example(rest[at], {Sense::Kick});
    frame_.verb = rest.claim(at, 1, Role::Action).front();
    if (at > with + lead && modifiers_in({&rest[at - 1], 1}).empty()) frame_.kind = rest.claim(at - 1, 1, Role::Action);
    rest.claim(with, lead, Role::Structure);
    break;
  }
  const bool left = frame_.side == Side::Left;
  FlatStep& step = add(Verb::Strike, prop);
  step.with = kick ? (left ? kLeftFoot : kRightFoot) : (left ? kLeftWrist : kRightWrist);
  step.prompt = blow();
  if (frame_.limb != Frame::Limb::Head) use_limb();
  rest.take_last("your/his/her/the left/right", Role::Limb);
}

/// The floor point that "2 m", "to the left" or "back" gives, as seen by an actor who comes up to a prop.
std::optional<Vec3> TaskRules::aimed_from(int prop, float usual) {
  Clause& rest = frame_.rest;
  const Side side = frame_.has("aside") && side_in(rest.open()) == Side::None ? Side::Left : side_in(rest.open());
  const bool back = rest.take("backward/backwards", Role::Place);
  if (side == Side::None && !back && !frame_.amount.metres) return std::nullopt;
  rest.take("to? the/your/his/her? left/right", Role::Place);
  const Vec2 from = room_.outline(prop).centre;
  const float ahead = room_.held == prop ? room_.heading : heading_of(Vec2(from - room_.place));
  const float turn = side == Side::Left ? kPi / 2 : side == Side::Right ? -kPi / 2 : back ? kPi : 0;
  return at_height(from + std::exchange(frame_.amount.metres, std::nullopt).value_or(usual) * facing(ahead + turn), 0);
}

void TaskRules::send(Verb verb, int prop) {
  constexpr float kUsualPush = 1.2F;  // Metres.
  constexpr float kUsualShot = 2.5F;
  const Argument* where = frame_.find(
      {Relation::To, Relation::At, Relation::On, Relation::In, Relation::Beside, Relation::Front, Relation::Under});
  if (where == nullptr) refuse_unknown_place();
  if (where == nullptr && frame_.has("air/up")) tell("the actor cannot send it straight up, so it goes forward.");
  const std::string own = room_.prop(prop).name;
  // "Kicks it back" returns it to the other actor.
  const bool returned = verb != Verb::Push && frame_.has("back") && room_.has_company();
  const int mark = where != nullptr ? use(*where, [&own](const Prop& other) { return other.name != own; })
                   : returned       ? room_.partner()
                                    : kNoProp;
  const std::optional<Vec3> to =
      where == nullptr ? aimed_from(prop, verb == Verb::Push ? kUsualPush : kUsualShot) : std::nullopt;
  FlatStep& step = add(verb, prop);
  step.to = to;
  if (mark != kNoProp && mark != prop) step.other = room_.prop(mark).name;
  if (verb == Verb::Kick && frame_.side == Side::Left) step.with = kLeftFoot;
  if (verb != Verb::Push && !frame_.kind.empty()) step.prompt = blow();
  if (verb == Verb::Kick ? frame_.limb != Frame::Limb::Head
                         : frame_.limb == Frame::Limb::Hand && frame_.side == Side::None)
    use_limb();
  room_.by = kNoProp;
}

void TaskRules::set_down(int prop, const Argument& where) {
  constexpr float kRoom = 0.55F;  // Metres between a prop and what is put beside it.
  constexpr float kTuckedIn =
      0.1F;  // From a table's edge to the middle of a load, which the actor cannot follow under it.
  const std::string own = room_.prop(prop).name;
  const int holder = use(where, [&own](const Prop& other) { return other.name != own; });
  const PlacedProp& placed = room_.props()[holder];
  const Relation relation = where.relation;
  const bool bears =
      placed.prop.type != PropType::Bag && placed.prop.type != PropType::Ball && placed.prop.type < PropType::Wall;
  const bool on_top = bears && !frame_.floor &&
                      (relation == Relation::On || relation == Relation::In || relation == Relation::Up ||
                       ((relation == Relation::To || relation == Relation::At) &&
                        (!is_free(placed.prop) || is_item(room_.prop(prop))) && !is_item(placed.prop)));
  if (on_top && relation == Relation::In && placed.prop.type == PropType::Box)
    tell(in_quotes(placed.prop.name) + " is closed, so it is put on top.");
  if (is_item(room_.prop(prop))) hold(prop);
  room_.visit(prop);
  const Footprint outline = room_.outline(holder);
  const float front = has_back(placed.prop) ? placed.prop.heading : heading_of(Vec2(room_.home - outline.centre));
  Vec3 to = has_back(placed.prop) ? placed.transform.to_world({0, placed.prop.size.y(), 0})
                                  : at_height(outline.centre, outline.top);
  if (relation == Relation::Under) {
    const bool hollow = placed.prop.type == PropType::Table && room_.prop(prop).size.y() < placed.prop.size.y();
    if (!hollow) tell("there is no room under " + in_quotes(placed.prop.name) + ", so it is put beside it.");
    to = at_height(room_.floor_by(holder, hollow ? kTuckedIn : kRoom), 0);
  } else if (!on_top) {
    const std::optional<float> bearing = relation == Relation::Behind  ? std::optional(front + kPi)
                                         : relation == Relation::Front ? std::optional(front)
                                                                       : std::nullopt;
    to = at_height(room_.floor_by(holder, kRoom, bearing), 0);
  }
  // A second thing on a table goes next to the first.
  constexpr float kApart = 0.46F;  // Metres.
  const auto taken = [&](const Vec3& point) {
    return std::ranges::any_of(room_.props(), [&](const PlacedProp& other) {
      return is_free(other.prop) && other.prop.name != own && (other.transform.position - point).norm() < 0.9F * kApart;
    });
  };
  for (const float shift : {kApart, -kApart}) {
    const Vec3 next = to + at_height(shift * outline.axis, 0);
    if (taken(to) && !taken(next) && !is_free(placed.prop) &&
        (!on_top || outline.distance(on_floor(next)) < -kApart / 3))
      to = next;
  }
  // What is free may have moved by then, so it is named and not pointed at.
  FlatStep& step =
      add(on_top && (is_free(placed.prop) || is_item(room_.prop(prop))) ? Verb::PutDown : Verb::Carry, prop);
  if (step.verb == Verb::PutDown) step.other = placed.prop.name;
  if (step.verb == Verb::Carry) step.to = to;
  room_.move(prop, to);
  room_.visit(holder);
}

void TaskRules::carry(int prop, Sense sense) {
  constexpr float kUsualCarry = 2;  // Metres.
  if (frame_.limb == Frame::Limb::Hand && frame_.side == Side::None) use_limb();
  const Argument* where = frame_.find(kDestinations);
  if (where == nullptr) refuse_unknown_place();
  // What is not in the hand is left by doing nothing.
  if (stem_of(frame_.verb) == "leav" && where == nullptr && !frame_.floor && !room_.holds(prop))
    return frame_.rest.claim_all(Role::Denied);
  const bool stairs = where != nullptr && (where->relation == Relation::Up || where->relation == Relation::Down);
  const bool by_way =
      stairs || (where != nullptr && (where->relation == Relation::Around || where->relation == Relation::Past ||
                                      where->relation == Relation::Away || where->relation == Relation::Between));
  if (where != nullptr && !by_way) return set_down(prop, *where);
  std::optional<Vec3> to = where == nullptr ? aimed_from(prop, kUsualCarry) : std::nullopt;
  if (frame_.has("back") && !frame_.has("up/down") && where == nullptr)
    to = sense == Sense::Put ? room_.origin(prop) : at_height(room_.home, 0);
  if (stem_of(frame_.verb) == "return") to = to.value_or(room_.origin(prop));
  if (frame_.has("here") || frame_.rest.take("to? me/us", Role::Place)) to = at_height(room_.home, 0);
  if (to) {
    add(Verb::Carry, prop).to = to;
    room_.move(prop, *to);
    return;
  }
  if (sense == Sense::Carry && frame_.has("down") && where == nullptr && room_.stands_on != kNoProp) {
    // "Bring it back down".
    hold(prop);
    add(Verb::StepOff);
    room_.stands_on = kNoProp;
    return;
  }
  const bool drops = sense == Sense::Put || frame_.floor || frame_.has("down");
  // "Hold it for five seconds" is a wait with it in the hands.
  if (!drops && !by_way && frame_.amount.seconds && stem_of(frame_.verb) == "hold") {
    hold(prop);
    add(Verb::Act).prompt = "stand still";
    return;
  }
  if (by_way || !drops || is_item(room_.prop(prop))) hold(prop);
  if (by_way) {
    gait_.emplace();
    if (!(stairs ? change_level(*where) : travel())) return;
  }
  const int flight = room_.nearest([](const Prop& other) { return other.type == PropType::Stairs; });
  if (frame_.has("upstairs/downstairs") && flight != kNoProp)
    add(frame_.has("upstairs") ? Verb::StepOn : Verb::StepOff, flight);
  if (!drops && (!tasks_.steps.empty() || room_.has_company() || !stems_of(frame_.rest.open()).empty())) return;
  const int by = room_.by;
  const bool there = frame_.has("there") && !frame_.floor && by != kNoProp && !is_free(room_.prop(by));
  FlatStep& step = add(drops ? Verb::PutDown : Verb::PickUp, prop);
  if (drops && there) step.other = room_.prop(by).name;
}

void TaskRules::touch(int prop) {
  constexpr float kHighestTouch = 1.3F;  // Metres.
  constexpr float kAbove = 0.04F;
  const Footprint outline = room_.outline(prop);
  const Vec2 point = room_.floor_by(
      prop, outline.top > kHighestTouch ? 0.05F : -std::min(0.06F, outline.half.minCoeff() + outline.rounding));
  room_.visit(prop);
  FlatStep& step = add(Verb::Reach);
  step.to = at_height(point, std::min(outline.top + kAbove, kHighestTouch));
  const bool left = frame_.side == Side::Left;
  step.with = frame_.limb == Frame::Limb::Foot   ? (left ? kLeftFoot : kRightFoot)
              : frame_.limb == Frame::Limb::Head ? kHead
              : left                             ? kLeftWrist
                                                 : kRightWrist;
  use_limb();
}

/// What is fixed cannot be struck, so a hand comes down on it quickly.
void TaskRules::thump(int prop) {
  constexpr float kThump = 1.6F;
  touch(prop);
  tasks_.steps.back().speed = kThump;
}

/// "Walk up to the bag and punch", "the blue box: lift".
bool TaskRules::with_no_object() {
  const Clause& rest = frame_.rest;
  // It may have an object that is no prop: "punch the air", "lift the arms".
  const bool named = frame_.noun || (frame_.is({Sense::Punch, Sense::Kick}) && !rest.has("something") &&
                                     stems_of(rest.open()).empty());
  if (named && frame_.side == Side::None) frame_.side = side_in(rest.open());
  if ((rest.has("the/a/an/your/his/her/something") && !named) ||
      (frame_.is({Sense::Cross}) && frame_.limb != Frame::Limb::None))
    return false;
  if (frame_.is({Sense::Punch, Sense::Strike, Sense::Kick}) && !rest.has("air") && !frame_.has("air")) {
    const bool kick = frame_.is({Sense::Kick});
    const int prop = room_.at_hand(
        [kick](const Prop& thing) { return thing.type == PropType::Bag || (kick && thing.type == PropType::Ball); });
    return prop != kNoProp && prop != room_.held && (prop == room_.by || !room_.travelled) &&
           handle(prop, kick ? Sense::Kick : Sense::Strike);
  }
  if (frame_.limb != Frame::Limb::None || frame_.noun || !stems_of(rest.open()).empty()) return false;
  const int load = room_.in_hand();
  if (load != kNoProp && frame_.is({Sense::Throw})) return handle(load, Sense::Throw);
  if (load != kNoProp && frame_.is({Sense::Put}) && !frame_.floor && stem_of(frame_.verb) != "leav")
    return handle(load, Sense::Put);
  const int prop = room_.at_hand(is_portable);
  if (prop == kNoProp || !is_among(stem_of(frame_.verb), "lift/pick/grab/push/throw")) return false;
  return handle(prop, frame_.is({Sense::Lift}) ? Sense::Lift : frame_.is({Sense::Push}) ? Sense::Push : Sense::Throw);
}

}  // namespace understudy::grammar

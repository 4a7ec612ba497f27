// The rules of TaskRules for steps in which two actors touch, or a thing changes hands.

#include <algorithm>
#include <utility>

#include "core/language/stems.h"
#include "core/language/task_rules.h"

namespace understudy::grammar {
namespace {

/// The step for two that a clause names in so many words, which are then claimed.
std::optional<Verb> take_greeting(Clause& clause) {
  const std::size_t five = clause.find("high/hi five/fives/fived/fiving/5");
  if (five < clause.size() || clause.has("highfive/highfives") || clause.has("slap/slaps/slapped hands/palms")) {
    clause.take("above/over their/your heads", Role::Action);
    clause.take("slap/slaps/slapped hands/palms", Role::Action) ||
        clause.take("high/hi five/fives/fived/fiving/5", Role::Action) ||
        clause.take("highfive/highfives", Role::Action);
    clause.insert(0, {"greet"});
    return Verb::HighFive;
  }
  const std::size_t shake = clause.find("shake/shakes/shaking/shook/shaken/clasp/clasps");
  const bool hands = clause.has("hand/hands") || clause.fits(shake + 1, "on it/@") > 0;
  if (!clause.has("handshake/handshakes") && !(shake < clause.size() && (hands || clause.size() == 1)))
    return std::nullopt;
  if (clause.has("out/off")) return std::nullopt;
  if (clause.fits(shake + 1, "on it/@") > 0) clause.claim(shake + 1, 2, Role::Action);
  clause.take("by? the/his/her/their? right? hand/hands", Role::Action);
  clause.take("shake/shakes/shaking/shook/shaken/clasp/clasps/handshake/handshakes", Role::Action);
  clause.insert(0, {"greet"});
  return Verb::ShakeHands;
}

}  // namespace

/// A step for two. If the actor only undergoes it, or it is the second of two who do it together, the other leads.
FlatStep& TaskRules::add_for_two(Verb verb, int partner, bool undergone) {
  FlatStep& step = add(verb, partner);
  if (undergone) {
    tasks_.leader = partner;
    step.prop = room_.prop(room_.actor()).name;
  }
  return step;
}

bool TaskRules::greet(Clause& clause) {
  // One who "shakes her hands" shakes her own.
  if (room_.together.size() == 1 && !clause.has(kMention) && clause.has("his/her/your hands")) return false;
  Clause rest = clause;
  const std::optional<Verb> verb = take_greeting(rest);
  if (!verb) return false;
  // "Gives Ben", "exchange", "greets him with".
  if (rest[1] != kMention && !is_adverb(rest[1]) &&
      (rest.has("a/an") || is_among(stem_of(rest[1]), "exchang/shar/do")) && !is_determiner(rest[1]))
    rest.claim(1, 1, Role::Action);
  rest.take("with a/an", Role::Structure) || rest.take("a/an", Role::Structure);
  frame_ = frame_of(rest, matcher_.vocabulary());
  const bool named = std::ranges::any_of(frame_.arguments, [](const Argument& argument) {
    return is_of_person(argument) && argument.mention->pick != Mention::Pick::Next;
  });
  for (const int partner : partners({Relation::Object, Relation::With, Relation::To, Relation::Other})) {
    if (named || room_.leads()) add_for_two(*verb, partner);
  }
  return true;
}

bool TaskRules::hand_over() {
  using enum Sense;
  const bool passive = frame_.rest.passive;
  const bool from = std::ranges::any_of(frame_.arguments, [](const Argument& argument) {
    return is_of_person(argument) && (argument.relation == Relation::From || argument.relation == Relation::Off ||
                                      argument.relation == Relation::Away || argument.mention->owns);
  });
  if (from && frame_.rest.has("way")) return false;
  // What another holds can only be had from them.
  const Argument* object = frame_.find({Relation::Object});
  const bool theirs =
      frame_.is({Lift}) && object != nullptr && frame_.arguments.size() == 1 && room_.together.size() == 1 && [&] {
        Whereabouts trial = room_;
        const int owner = room_.holder_of(trial.resolve(*object->mention, is_portable).front());
        return owner != kNoProp && owner != room_.actor();
      }();
  const bool receives =
      theirs || (from && frame_.is({Lift, Carry, Receive})) || frame_.is({Receive}) || (passive && frame_.is({Give}));
  const bool to_person = std::ranges::any_of(frame_.arguments, [](const Argument& argument) {
    return is_of_person(argument) && (argument.relation == Relation::To || argument.relation == Relation::Object);
  });
  if (!receives && is_among(stem_of(frame_.verb), "rais/lift")) return false;
  if (!receives && !frame_.is({Give}) &&
      !(to_person && !frame_.is({Kick, Push, Pull, Strike, Punch, Point, Look, Use})))
    return false;
  const auto thing = std::ranges::find_if(frame_.arguments, [this](const Argument& argument) {
    return argument.relation == Relation::Object && !is_of_person(argument) &&
           is_portable(meant_by(argument, is_portable));
  });
  if (thing == frame_.arguments.end()) return false;
  const bool ball = meant_by(*thing, is_portable).type == PropType::Ball;
  if (frame_.is({Throw}) || (ball && frame_.is({Pass}) && room_.held == kNoProp)) {
    if (frame_.is({Throw}) && to_person) tell("an actor cannot catch, so it is only thrown that way.");
    // "Toss Ben the ball".
    for (Argument& argument : frame_.arguments)
      argument.relation =
          is_of_person(argument) && argument.relation == Relation::Object ? Relation::To : argument.relation;
    return false;
  }
  if (!receives && !frame_.is({Give, Carry, Lift}) &&
      sense_of(frame_.verb, {Give, Carry, Throw, Look, Other}, matcher_.vocabulary()).value_or(Other) == Other)
    return false;
  const int load = use(*thing, is_portable);
  const int holder = room_.holder_of(load);
  const bool named = std::ranges::any_of(frame_.arguments, is_of_person);
  const int partner =
      receives && !named && holder != kNoProp && holder != room_.actor()
          ? holder
          : partners({Relation::To, Relation::Object, Relation::From, Relation::Off, Relation::Away, Relation::Beside})
                .front();
  if (frame_.limb == Frame::Limb::Hand && frame_.side == Side::None) use_limb();
  if (from) frame_.rest.take("hand/hands/grip/grasp", Role::Place);
  if (receives && holder == room_.actor()) return true;  // It has just been given.
  const int giver = receives ? partner : room_.actor();
  const int taker = receives ? room_.actor() : partner;
  if (receives) tasks_.leader = partner;
  if (holder != giver) {
    FlatStep& fetch = tasks_.steps.emplace_back();
    fetch.verb = Verb::PickUp;
    fetch.prop = room_.prop(load).name;
  }
  FlatStep& step = add(Verb::Give, receives ? kNoProp : partner);
  step.prop = room_.prop(load).name;
  step.other = room_.prop(taker).name;
  room_.hand_to(taker, load);
  return true;
}

bool TaskRules::lay_hands_on(const Argument& person) {
  using enum Sense;
  Clause& rest = frame_.rest;
  const bool passive = rest.passive && person.relation == Relation::Beside;
  const bool to_feet = rest.has("to/onto/on his/her/their/your feet") || rest.has("get/stand/rise");
  const bool helps = (frame_.has("up") || to_feet || stem_of(frame_.verb) == "help") &&
                     (frame_.is({Lift, Pull, Carry}) ||
                      (frame_.is({Give}) && (rest.has("hand") || rest.empty() || frame_.limb == Frame::Limb::Hand)) ||
                      is_among(stem_of(frame_.verb), "help/assist"));
  const bool aimed = person.relation == Relation::At || person.relation == Relation::To ||
                     person.relation == Relation::On || person.relation == Relation::In;
  const bool trails = frame_.is({Follow}) && (person.relation == Relation::To || person.relation == Relation::Behind);
  if (person.relation != Relation::Object && !passive && !trails &&
      !(aimed && (frame_.is({Punch, Strike, Push}) || stem_of(frame_.verb) == "swing")))
    return false;
  if (frame_.find({Relation::With}) != nullptr || (aimed && frame_.find({Relation::Object}) != nullptr) ||
      (frame_.is({Strike}) && !frame_.noun && rest.fits(0, "a/an") > 0 && rest.size() == 2))
    return false;
  std::optional<Sense> sense =
      helps ? Lift
      : aimed && !trails && !frame_.is({Push})
          ? Punch
          : sense_of(frame_.verb,
                     {Follow, Push, Punch, Strike, Kick, Touch, Look, Point, Face, Go, Circle, Pass, Gesture, Other},
                     matcher_.vocabulary());
  if (!helps && !aimed && !(sense && frame_.is({*sense})) && blow_named() == Punch &&
      !matcher_.match({frame_.verb}).upper)
    sense = Punch;
  const bool known = helps || aimed || sense == Punch || (sense && frame_.is({*sense})) ||
                     !is_verb(frame_.verb, matcher_.vocabulary());
  if (!known || (!helps && sense != Follow && sense != Push && sense != Punch && sense != Strike)) return false;
  if (sense == Follow && !helps && !surely_means(frame_.verb, {Follow}, matcher_.vocabulary())) return false;
  if (stem_of(frame_.verb) == "help" && !frame_.has("up") && !to_feet && !rest.empty()) return false;
  const Verb verb = helps                                              ? Verb::HelpUp
                    : sense == Follow                                  ? Verb::Follow
                    : sense == Push || stem_of(frame_.verb) == "knock" ? Verb::Shove
                                                                       : Verb::Punch;
  const bool fells = (verb == Verb::Shove || verb == Verb::Punch) && frame_.arguments.size() == 1 &&
                     (frame_.has("down/over") || frame_.floor || (frame_.has("out") && !frame_.is({Push})) ||
                      rest.take("off his/her/their feet", Role::Place));
  const bool hurries = is_among(stem_of(frame_.verb), "chas/pursu");
  for (const int partner : use_all(person)) {
    FlatStep& step = add_for_two(verb, partner, passive);
    if (verb == Verb::Punch) step.with = frame_.side == Side::Left ? kLeftWrist : kRightWrist;
    if (verb == Verb::Follow && hurries) step.prompt = "run";
    if (fells) tasks_.felled = passive ? room_.actor() : partner;
    if (helps) room_.stand_up(passive ? room_.actor() : partner);
  }
  if (helps) {
    rest.take("to/onto/on his/her/their/your feet", Role::Action);
    rest.take("to? get/stand/rise", Role::Action);
    rest.take("a hand", Role::Action);
    if (const Argument* seat = frame_.find({Relation::Off, Relation::From})) rest.claim(seat->span, Role::Place);
  }
  if (verb == Verb::Punch || verb == Verb::Shove) {
    rest.take("in/on/to/across the/his/her face/head/jaw/chin/nose/mouth/chest", Role::Place);
    rest.take("backward/backwards", Role::Place);
    if (const std::size_t at = rest.find("in/on the/his/her"); at + 2 < rest.size())
      tell("a blow cannot be aimed " + in_quotes(spaced_out(rest.claim(at, 3, Role::Told))) + ".");
  }
  if (frame_.limb == Frame::Limb::Hand || (helps && frame_.limb == Frame::Limb::Foot)) use_limb();
  if (verb != Verb::Follow) return true;
  // "Chase Ben around the table" is his way too, unless he is going there already.
  take_beyond();
  const int led = use(person);
  const auto place = std::ranges::find_if_not(frame_.arguments, is_of_person);
  if (place != frame_.arguments.end() && room_.together.size() == 1 && room_.bearing_before(led).by != use(*place))
    tasks_.also = led;
  for (const Argument& argument : frame_.arguments) rest.claim(argument.span, Role::Place);
  return true;
}

/// "Pat Ben on the shoulder".
void TaskRules::touch_person(int person) {
  constexpr std::pair<std::string_view, float> kParts[] = {
      {"head/face/cheek", 0.93F}, {"back/chest/arm", 0.72F}, {"hand", 0.52F}, {"shoulder/shoulders", 0.82F}};
  constexpr float kSkin = 0.02F;  // Metres from its outline.
  float share = std::rbegin(kParts)->second;
  for (const auto& [names, height] : kParts) {
    if (frame_.rest.take("on? the/his/her? " + std::string(names), Role::Place)) share = height;
  }
  const Footprint outline = room_.outline(person);
  const Vec2 point = room_.floor_by(person, kSkin);
  room_.visit(person);
  FlatStep& step = add(Verb::Reach);
  step.to = at_height(point, outline.bottom + share * (outline.top - outline.bottom));
  step.with = frame_.side == Side::Left ? kLeftWrist : kRightWrist;
  step.look_at = room_.prop(person).name;
  use_limb();
}

}  // namespace understudy::grammar

// The rules of TaskRules for what is done toward, and with, another actor.

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/language/rewording.h"
#include "core/language/stems.h"
#include "core/language/task_rules.h"
#include "core/scene/ground.h"
#include "core/scene/step_form.h"

namespace understudy::grammar {
namespace {

/// Whether what a verb does to somebody is a gesture. "Wake" is one only when it has no object.
bool is_done_toward(const std::string& verb, const Matcher& matcher) {
  using enum Sense;
  const Vocabulary& vocabulary = matcher.vocabulary();
  if (sense_of(verb, {Gesture, Other, Strike, Kick, Lift, Pull}, vocabulary).value_or(Gesture) != Gesture) return false;
  if (is_example(verb, {Give})) return true;  // "Gives him a nod".
  const Asked asked = matcher.match({verb});
  return asked.taught || asked.upper || std::ranges::any_of(asked.actions, [&](int action) {
           return std::ranges::any_of(vocabulary.actions()[action].wordings, [&](int wording) {
             return has_word(words_of(vocabulary.wordings()[wording].text), "someone");
           });
         });
}

}  // namespace

/// The partners that a clause names; if it names none, whoever else is its subject, or was last spoken of.
std::vector<int> TaskRules::partners(std::initializer_list<Relation> relations) {
  const auto named = std::ranges::find_if(frame_.arguments, [relations](const Argument& argument) {
    return is_of_person(argument) && std::ranges::count(relations, argument.relation) > 0;
  });
  if (named != frame_.arguments.end() && named->mention->pick != Mention::Pick::Next) return use_all(*named);
  if (named != frame_.arguments.end()) frame_.rest.claim(named->span, Role::Prop);
  for (std::size_t at = 0; at < frame_.rest.size(); ++at) {
    if (frame_.rest.word(at).capital && is_telling(frame_.rest[at]) && frame_.rest.word(at).span.begin > 0 &&
        !is_verb(frame_.rest[at], matcher_.vocabulary()) && !is_adverb(frame_.rest[at]))
      room_.reject_person(frame_.rest[at]);
  }
  frame_.rest.take("together", Role::Who);
  const int partner = room_.partner();
  if (partner == kNoProp) throw NotInRoom("it takes two; say with whom");
  return {partner};
}

bool TaskRules::swap_places() {
  Clause& rest = frame_.rest;
  const bool takes = stem_of(frame_.verb) == "tak" &&
                     (frame_.find({Relation::Object}) != nullptr || rest.has("his/her/their place/spot") ||
                      rest.fits(0, "hers/theirs/his") == rest.size());
  if (!takes && !is_among(stem_of(frame_.verb), "swap/switch/trad/chang/exchang")) return false;
  const bool bare = !takes && rest.empty();
  const bool owned = takes && rest.size() == 1 && rest.take("hers/theirs/his", Role::Action);
  if (!owned && !rest.take("places/place/positions/position/spots/spot/seats/seat/sides/marks", Role::Action) &&
      (takes || !rest.empty() || stem_of(frame_.verb) == "chang" ||
       std::ranges::any_of(frame_.arguments, std::not_fn(is_of_person))))
    return false;
  const int partner = partners({Relation::With, Relation::Object}).front();
  if (!takes && room_.together.size() < 2) tasks_.also = partner;
  const Bearing theirs = room_.bearing_before(partner);
  // Two who each hold a thing swap those, unless they are told otherwise.
  if (const std::vector<int>& own = room_.bearing_before(room_.actor()).items;
      bare && !own.empty() && !theirs.items.empty()) {
    add(Verb::Give, own.back()).other = room_.prop(partner).name;
    room_.hand_to(partner, own.back());
    return true;
  }
  if (theirs.seat != kNoProp) {
    add(theirs.lying ? Verb::Lie : Verb::Sit, theirs.seat);
    room_.seat = theirs.seat;
    return true;
  }
  // One who has just taken this actor's place has left their own.
  add(Verb::Go).to = at_height(room_.place = theirs.place == room_.place ? theirs.home : theirs.place, 0);
  room_.travelled = true;
  room_.by = room_.seat = kNoProp;
  return true;
}

/// "Sit next to Ben", "join them on the sofa".
bool TaskRules::sit_with(const Argument& person) {
  const bool joins = stem_of(frame_.verb) == "join";
  if (!frame_.is({Sense::Sit, Sense::Slump, Sense::Lie}) && !joins) return false;
  if (person.relation != Relation::Beside && person.relation != Relation::With && person.relation != Relation::Front &&
      person.relation != Relation::Between && !joins)
    return false;
  const int partner = use(person);
  const int theirs = room_.bearing_before(partner).seat;
  const Argument* place = frame_.find({Relation::On, Relation::In});
  if (joins && place == nullptr && theirs == kNoProp) {
    gait_.emplace();
    const Argument* at = frame_.find({Relation::At, Relation::Beside});
    go(at != nullptr ? use(*at) : partner, Relation::To);
    return true;
  }
  int seat = place != nullptr ? use(*place) : theirs;
  const bool floor = frame_.floor || (place == nullptr && room_.bearing_before(partner).low);
  if (floor) seat = kNoProp;
  if (seat == kNoProp && !floor) {
    Whereabouts trial = room_;
    trial.place = room_.outline(partner).centre;
    seat = trial.nearest([](const Prop& prop) { return prop.type == PropType::Sofa; });
    if (seat == kNoProp) seat = trial.nearest(is_seat);
  }
  if (seat == kNoProp) {
    gait_.emplace();
    go(partner, Relation::Beside);
    add(Verb::Act).prompt = frame_.is({Sense::Lie}) ? "lie down on the floor" : "sit on the floor";
    room_.low = true;
    return true;
  }
  if (person.relation == Relation::Front && place == nullptr) {
    Whereabouts trial = room_;
    trial.place = room_.outline(partner).centre;
    const int other = trial.nearest([&](const Prop& prop) {
      return has_back(prop) && (theirs == kNoProp || prop.name != room_.prop(theirs).name);
    });
    if (other != kNoProp) seat = other;
    const Vec2 way = trial.place - room_.outline(seat).centre;
    if (seat == theirs || way.normalized().dot(facing(room_.prop(seat).heading)) < 0.5F)
      tell(in_quotes(room_.prop(seat).name) + " does not face " + in_quotes(room_.prop(partner).name) + ".");
  }
  // One who is joined on a seat has to be on it.
  if ((person.relation == Relation::With || (joins && place != nullptr)) && theirs == kNoProp &&
      room_.together.size() < 2)
    tasks_.also = partner;
  if (person.relation == Relation::Beside && theirs == kNoProp && room_.together.size() < 2 && tasks_.also == kNoProp)
    tell(in_quotes(room_.prop(partner).name) + " is not on " + in_quotes(room_.prop(seat).name) +
         ", where the actor sits.");
  rest(frame_.is({Sense::Lie}) ? Verb::Lie : Verb::Sit, seat);
  return true;
}

/// "Asks Ben for the phone", "talks to him about the box": the prop is only spoken of.
bool TaskRules::speak_to(Clause& clause, const Argument& person) {
  const bool speaks = frame_.is({Sense::Say}) || is_among(stem_of(frame_.verb), "talk/speak/chat/argu");
  if (!speaks || frame_.arguments.size() > 2 || (frame_.arguments.size() == 2 && !clause.has("for/about @")) ||
      (frame_.arguments.size() == 1 && !clause.has("about") && !frame_.is({Sense::Say})))
    return false;
  for (const Argument& argument : frame_.arguments) {
    if (is_of_person(argument)) continue;
    (void)use(argument);
    frame_.rest.claim(argument.span, Role::Aside);
  }
  tasks_.watched = use(person);
  if (room_.seat == kNoProp) add(Verb::Face, tasks_.watched);
  clause = frame_.rest;
  clause.claim(clause.find("about"), clause.size(), Role::Aside);
  if (frame_.is({Sense::Say})) clause.claim_all(Role::Aside);
  clause.insert(0, {frame_.is({Sense::Say}) ? "talk" : frame_.verb});
  if (frame_.amount.seconds) {
    for (const std::string& word :
         {std::string("for"), fmt::format("{:g}", *frame_.amount.seconds), std::string("seconds")})
      clause.add({word});
  }
  tasks_.whole = false;
  return true;
}

bool TaskRules::by_person(Clause& clause) {
  using enum Sense;
  if (!room_.has_company()) return false;
  if (greet(clause) || swap_places() || hand_over()) return true;
  const auto found = std::ranges::find_if(frame_.arguments, is_of_person);
  const bool with = found != frame_.arguments.end() && found->relation == Relation::With;
  const bool mutual = found != frame_.arguments.end() && found->mention->pick == Mention::Pick::Next;
  // A pace names no other dance, as "ballet" does.
  std::vector<Modifier> paces = modifiers_in(frame_.rest.open());
  std::erase_if(paces, [](const Modifier& modifier) {
    return modifier.kind != Modifier::Kind::Speed && modifier.kind != Modifier::Kind::Setting;
  });
  if (frame_.is({Dance}) &&
      (with || (room_.together.size() == 2 && (frame_.rest.has("together") || stem_of(frame_.verb) != "danc" ||
                                               stems_of(without(frame_.rest.open(), paces, false)).empty())))) {
    const int partner = partners({Relation::With}).front();
    if ((with && !mutual) || room_.leads()) add_for_two(Verb::Dance, partner);
    return true;
  }
  if (found == frame_.arguments.end() && (frame_.is({Gesture, Bend}) || stem_of(frame_.verb) == "bow") &&
      frame_.particles == Words{"back"} && room_.partner() != kNoProp && frame_.limb == Frame::Limb::None &&
      stem_of(frame_.verb) != "lean") {
    // "Waves back".
    clause.take("back", Role::Place);
    tasks_.watched = room_.partner();
    if (room_.seat == kNoProp) add(Verb::Face, tasks_.watched);
    tasks_.whole = false;
    return true;
  }
  if (found == frame_.arguments.end()) return false;
  const Argument person = *found;
  if (frame_.is({Follow}) && person.mention->props == std::vector{room_.actor()} && room_.together.size() > 1) {
    // It is the one who is followed.
    std::erase_if(frame_.arguments, is_of_person);
    frame_.verb = is_among(stem_of(frame_.verb), "chas/pursu") ? "run" : "walk";
    return false;
  }
  if (frame_.is({Go, Run, Roam}) && clause.has("after/behind @") && (clause.has("after @") || frame_.has("along"))) {
    const std::string way = gait();
    add(Verb::Follow, use(person)).prompt = way;
    return true;
  }
  if (sit_with(person) || lay_hands_on(person)) return true;
  if (frame_.is({Touch}) ||
      (frame_.is({Put}) && (frame_.limb == Frame::Limb::Hand || frame_.rest.take("a hand", Role::Limb)))) {
    if (person.relation == Relation::Around) tell("the actor cannot embrace, and only lays a hand on the other.");
    return touch_person(use(person)), true;
  }
  if (speak_to(clause, person)) return true;
  if (frame_.is({Look}) && frame_.arguments.size() == 1 && clause.take("for @", Role::Aside)) {
    // Whoever is looked for is not in sight.
    if (!frame_.has("around/round")) clause.add({"around"});
    tasks_.whole = false;
    return true;
  }
  if (const Argument* shown = frame_.find({Relation::Object});
      is_among(stem_of(frame_.verb), "show/rais/lift") && frame_.arguments.size() == 2) {
    const Argument& thing = frame_.arguments[is_of_person(frame_.arguments[0]) ? 1 : 0];
    if (shown != nullptr && thing.relation == Relation::Object && is_item(meant_by(thing, is_item))) {
      hold(use(thing, is_item));
      gait_.emplace();
      if (!frame_.is({Lift})) go(use(person), Relation::To);
      add(Verb::Point, use(person));
      return true;
    }
  }
  if (frame_.is({Give}) && frame_.arguments.size() == 1 && frame_.rest.fits(0, "the/his/her/their/your") > 0)
    room_.reject(spaced_out(frame_.rest.open()));
  const std::size_t at = std::ranges::find(clause.open(), kMention) - clause.open().begin();
  if (stem_of(frame_.verb) == "catch" && frame_.has("up") && frame_.arguments.size() == 1) {
    gait_ = "run";
    return go(use(person), Relation::To), true;
  }
  const bool abreast =
      person.relation == Relation::Beside && !clause.has("by @") && frame_.find({Relation::To}) != nullptr;
  const bool leaves = is_among(stem_of(frame_.verb), "leav/exit/enter");
  if ((with || abreast) && (leaves || frame_.is({Go, Run, Roam, Hop, Climb, Stand, Wait}))) {
    // "Walk to the door with Ben" is both going.
    if (const int partner = use(person); room_.together.size() < 2 && !mutual) tasks_.also = partner;
    std::erase_if(frame_.arguments, is_of_person);
    if (!frame_.arguments.empty() || leaves) return false;
    clause.claim(at - 1, 2, Role::Who);
    tasks_.whole = false;
    return true;
  }
  if (frame_.is({Look, Point, Face}) && person.relation == Relation::Object) return attend(&person);
  if (person.relation == Relation::Object && is_among(stem_of(frame_.verb), "meet/met/find/reach/approach/visit")) {
    gait_.emplace();
    const int partner = use(person);
    const Argument* place = frame_.find({Relation::At, Relation::Beside});
    go(place != nullptr ? use(*place) : partner, Relation::To);
    return true;
  }
  const bool out = frame_.is({Lead, Go, Point}) && (frame_.has("out") || frame_.rest.has("out/outside"));
  if (person.relation == Relation::Object && frame_.is({Lead, Go, Carry, Lift, Point}) &&
      (out || (frame_.arguments.size() > 1 && frame_.find({Relation::To, Relation::Through}) != nullptr))) {
    // "Lead Ben to the sofa" is both going.
    if (const int partner = use(person); room_.together.size() < 2) tasks_.also = partner;
    std::erase_if(frame_.arguments, is_of_person);
    if (frame_.is({Carry, Lift}) && !frame_.is({Go}) && !is_among(stem_of(frame_.verb), "tak/bring"))
      tell("an actor cannot carry another, so both walk.");
    frame_.verb = "walk";
    return false;
  }
  if (frame_.arguments.size() > 1 || (person.relation != Relation::Object && !with) || frame_.is({Go, Circle, Pass}))
    return false;
  // "Greet Ben" and "argue with Ben" are done toward him. What would touch him is mimed, within reach.
  const bool signals = at > 0 && person.relation == Relation::Object && clause[at - 1] == frame_.verb;
  if (signals && is_among(stem_of(frame_.verb), stem_of("call") + "/wav") &&
      clause.take("over/back/closer", Role::Action)) {
    clause.claim(at - 1, 1, Role::Action);
    clause.insert(at - 1, {frame_.verb = "beckon"});
  } else if (signals && frame_.is({Gesture}) && clause.fits(at + 1, "away/off") > 0) {
    clause.insert(at + 1, {"someone"});  // "Wave someone away" is no plain wave.
  }
  const bool touches = !with && !frame_.is({Gesture, Say}) && !is_done_toward(frame_.verb, matcher_);
  const int partner = use(person);
  gait_.emplace();
  if (touches && room_.by != partner && (!mutual || room_.leads())) go(partner, Relation::To);
  if (room_.seat == kNoProp && tasks_.steps.empty()) add(Verb::Face, partner);
  if (touches) tell("the actor cannot do this to " + in_quotes(room_.prop(partner).name) + ", and mimes it.");
  clause.claim(at - (with ? 1 : 0), with ? 2 : 1, touches ? Role::Told : Role::Prop);
  // "Thanks him with a nod" is a nod.
  if (!touches && clause.size() == 4 && clause.fits(1, "with a") > 0 && is_verb(clause[3], matcher_.vocabulary()))
    clause.claim(0, 3, Role::Aside);
  tasks_.watched = partner;
  tasks_.whole = false;
  return true;
}

}  // namespace understudy::grammar

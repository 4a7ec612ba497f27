#include "core/language/task_rules.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/language/act_rules.h"
#include "core/language/stems.h"
#include "core/scene/ground.h"
#include "core/scene/step_form.h"

namespace understudy::grammar {
namespace {

constexpr float kQuicker = 1.35F;  // A task's speed for "quickly", and for "slowly".
constexpr float kSlower = 0.7F;

constexpr std::string_view kNoPlaces =
    "floor/ground/air/spot/left/right/side/front/back/knees/stomach/edge/way/distance/room/middle/centre/center/end/"
    "beat/music/rhythm/sky/ceiling/rear/time/moment/count/same/other/opposite/start/top/bottom/waist/chest/corner/"
    "stage/"
    "grass/rug/mat/carpet/camera/horizon/face/belly";

/// Whether "the ..." at a place names a thing that would have to be in the room.
bool names_thing(const Clause& clause, std::size_t at, const Vocabulary& vocabulary) {
  if (clause.fits(at, "the/that") == 0 || at + 1 == clause.size()) return false;
  for (++at; at < clause.size() && !is_preposition(clause[at]); ++at) {
    // "The front door" is a thing, and "the front" is not.
    const bool head = !is_telling(clause[at + 1]) || clause[at + 1].empty() || is_preposition(clause[at + 1]) ||
                      !is_example(clause[at + 1], {Sense::Thing});
    if ((head && (is_among(clause[at], kNoPlaces) || is_among(singular(clause[at]), kNoPlaces))) ||
        is_body_word(clause[at]) || is_person(clause[at], vocabulary))
      return false;
  }
  return true;
}

std::string thing_at(const Clause& clause, std::size_t at) {
  std::size_t end = at + 1;
  while (end < clause.size() && !is_preposition(clause[end]) && !is_adverb(clause[end])) ++end;
  return spaced_out(Phrase(clause.open()).subspan(at, end - at));
}

}  // namespace

TaskRules::TaskRules(const Clause& clause, std::string typed, Whereabouts& room, const Matcher& matcher)
    : frame_(frame_of(clause, matcher.vocabulary())), typed_(std::move(typed)), room_(room), matcher_(matcher) {}

FlatStep& TaskRules::add(Verb verb, int prop) {
  FlatStep& step = tasks_.steps.emplace_back();
  step.verb = verb;
  if (prop == kNoProp) return step;
  step.prop = room_.prop(prop).name;
  if (verb != Verb::Look && verb != Verb::Point && verb != Verb::Face) room_.visit(prop);
  if (verb == Verb::PickUp) room_.hand_to(room_.actor(), prop);
  if (verb == Verb::PutDown || verb == Verb::Drop || verb == Verb::Carry || verb == Verb::Throw || verb == Verb::Kick ||
      verb == Verb::Push)
    room_.hand_to(kNobody, prop);
  return step;
}

const Prop& TaskRules::meant_by(const Argument& argument, const Test& suits) const {
  if (!argument.mention->pronoun) return room_.prop(argument.mention->props.front());
  Whereabouts trial = room_;
  return room_.prop(trial.resolve(*argument.mention, suits).front());
}

std::vector<int> TaskRules::use_all(const Argument& argument, const Test& suits) {
  frame_.rest.claim(argument.span, Role::Prop);
  return room_.resolve(*argument.mention, suits);
}

void TaskRules::refuse_unknown_place() const {
  const Clause& rest = frame_.rest;
  for (std::size_t at = 1; at < rest.size(); ++at) {
    if (names_thing(rest, at, matcher_.vocabulary()) && is_preposition(rest[at - 1]) &&
        !is_among(rest[at - 1], "with/like/for/from/off/across/along/down/up") && !room_.props().empty())
      room_.reject(thing_at(rest, at));
  }
}

void TaskRules::refuse_unknown_object() {
  const Clause& rest = frame_.rest;
  if (room_.props().empty() || frame_.noun) return;
  if (frame_.is({Sense::Go, Sense::Run, Sense::Roam, Sense::Sit, Sense::Lie, Sense::Climb})) refuse_unknown_place();
  const bool handles = frame_.is(
      {Sense::Kick, Sense::Punch, Sense::Strike, Sense::Carry, Sense::Push, Sense::Throw, Sense::Put, Sense::Lift});
  std::size_t at = rest.fits(0, "up/down/over");
  const bool object = names_thing(rest, at, matcher_.vocabulary());
  if (!object) at = rest.find("on/into/from/with the") + 1;
  if (!names_thing(rest, at, matcher_.vocabulary()) || frame_.verb.empty() ||
      is_among(stem_of(frame_.verb), object ? "do/danc/plai/perform/check" : "do/danc/talk"))
    return;
  Words words = rest.open();
  words.insert(words.begin(), frame_.verb);
  const Asked asked = matcher_.match(words);
  const Words thing = words_of(thing_at(rest, at));
  // "Hold the squat" keeps a posture.
  if (stem_of(frame_.verb) == "hold" && thing.size() > 1 &&
      (is_example(thing[1], {Sense::Crouch, Sense::Bend}) || is_among(thing[1], "pose/position")))
    return;
  if (handles && object && thing.size() == 2 && is_notion(thing[1], matcher_.vocabulary())) {
    if (asked.score == 1) return;
    tell("this seems a figure of speech that the actor does not know, and is left out. Describe the motion.");
    tasks_.done = true;
    return;
  }
  if (handles && object && asked.score < 1) room_.reject(thing_at(rest, at));
  if (asked.sureness == Asked::Sureness::Known && (object || asked.unmatched.empty()) && !asked.taught)
    tell(in_quotes(thing_at(rest, at)) + " is not in the room, and is mimed.");
}

/// In "look at the box on the table" the table only says which box.
void TaskRules::narrow_by_place() {
  constexpr float kNear = 1.2F;  // Metres.
  std::vector<Argument>& all = frame_.arguments;
  for (std::size_t at = 1; at < all.size(); ++at) {
    const Relation relation = all[at].relation;
    const bool source = relation == Relation::From || relation == Relation::Off;
    const bool locates = relation == Relation::On || relation == Relation::Beside || relation == Relation::Under ||
                         relation == Relation::Behind || relation == Relation::Front;
    const bool wants_place =
        all[at - 1].relation == Relation::Object && frame_.is({Sense::Put, Sense::Carry, Sense::Push, Sense::Throw});
    if (all[at].mention->type == PropType::Person || all[at - 1].mention->type == PropType::Person) continue;
    if (!source && (!locates || (wants_place && at + 1 == all.size()))) continue;
    Mention narrowed = *all[at - 1].mention;
    if (narrowed.pronoun && narrowed.typed() == "everything") {
      narrowed.pronoun = false;
      for (int prop = 0; prop < std::ssize(room_.props()); ++prop) {
        if (is_portable(room_.prop(prop))) narrowed.props.push_back(prop);
      }
    }
    std::erase_if(narrowed.props, [&](int prop) {
      return std::ranges::none_of(all[at].mention->props, [&](int other) {
        return other != prop && room_.outline(other).distance(room_.outline(prop).centre) <
                                    (relation == Relation::On || source ? 0.1F : kNear);
      });
    });
    if (const std::vector<int>& among = all[at - 1].mention->props;
        narrowed.props.empty() && among.size() > 1 && relation == Relation::Beside &&
        all[at - 1].mention->pick == Mention::Pick::Named && !all[at].mention->props.empty())
      narrowed.props = {std::ranges::min(among, {}, [&](int prop) {
        return room_.outline(all[at].mention->props.front()).distance(room_.outline(prop).centre);
      })};
    // "Pick up the cup on the sofa" takes it nowhere, wherever it is.
    const bool picked = stem_of(frame_.verb) == "pick" && all[at].lead == Words{"on"};
    if (narrowed.props.empty() && !((source || picked) && all[at - 1].relation == Relation::Object)) continue;
    if (!narrowed.props.empty()) all[at - 1].mention = std::make_shared<const Mention>(std::move(narrowed));
    frame_.rest.claim(all[at].span, Role::Prop);
    all.erase(all.begin() + static_cast<std::ptrdiff_t>(at--));
  }
}

/// "Read on the sofa", "dance by the table", "wave at the bag": the prop is where an action is done.
void TaskRules::stage(Clause& clause) {
  for (std::size_t at = clause.find(kMention); at < clause.size(); at = clause.find(kMention, at + 1)) {
    const Mention& mention = *clause.word(at).mention;
    const auto [relation, length] = relation_at(clause, at);
    if (mention.absent() || (!mention.definite && relation != Relation::On && relation != Relation::In) ||
        relation == Relation::With || relation == Relation::Other || relation == Relation::Through)
      continue;
    if (mention.pronoun && relation == Relation::Object) {
      if (const int meant = room_.at_hand(is_loose); meant != kNoProp)
        tell("the actor cannot do this with " + in_quotes(room_.prop(meant).name) + ", and mimes it.");
      continue;
    }
    gait_.emplace();
    const int prop = room_.resolve(mention).front();
    const bool upon = relation == Relation::On || relation == Relation::In || relation == Relation::From;
    Role role = Role::Place;
    if (upon && is_seat(room_.prop(prop))) {
      if (room_.seat != prop) rest(Verb::Sit, prop);
      if (!tasks_.steps.empty()) tasks_.steps.back().seconds = kSettlingIn;
    } else if (relation == Relation::On && bears_feet(room_.prop(prop)) &&
               !frame_.is({Sense::Bend, Sense::Other, Sense::Strike})) {
      if (room_.stands_on != prop) add(Verb::StepOn, prop);
      room_.stands_on = prop;
    } else if (relation == Relation::To || (relation == Relation::At && !frame_.is({Sense::Wait, Sense::Crouch}))) {
      if (room_.seat == kNoProp) add(Verb::Face, prop);
      if (mention.type == PropType::Person) tasks_.watched = prop;
    } else {
      const bool placed = (relation == Relation::Beside && clause[at - 1] != "against") ||
                          relation == Relation::Behind || relation == Relation::Front || relation == Relation::At;
      if (room_.by != prop || relation == Relation::Behind) go(prop, placed ? relation : Relation::To);
      if (!placed) {
        tell("the actor cannot do this with " +
             (mention.type == PropType::Person ? room_.prop(prop).name : mention.typed()) + ", and mimes it there.");
        role = Role::Told;
      }
    }
    clause.claim(at - length, length + 1, role);
    break;
  }
  for (FlatStep& step : tasks_.steps) step.prompt.clear();
  tasks_.whole = false;
}

void TaskRules::take_manner(FlatStep& step) {
  using Kind = Modifier::Kind;
  Clause& rest = frame_.rest;
  Words manner;
  const std::vector<Modifier> modifiers = modifiers_in(rest.open());
  for (auto modifier = modifiers.rbegin(); modifier != modifiers.rend(); ++modifier) {
    const bool pure = modifier->kind == Kind::Speed && modifier->size == 1;
    const bool idle = modifier->kind == Kind::Setting || (modifier->kind == Kind::Direction && modifier->value == 0) ||
                      (modifier->kind == Kind::Height && step.verb == Verb::Sit);
    if (!pure && !idle && modifier->kind != Kind::Size && modifier->kind != Kind::Speed && modifier->kind != Kind::Mood)
      continue;
    if (is_among(rest[modifier->end - 1], "half/halfway")) continue;  // No task stops part of the way.
    // "Like a big cat" is one manner.
    if (rest.find("like/as") < modifier->first && modifier->end < rest.size() && rest.adjoins(modifier->end)) continue;
    const Words words = rest.claim(modifier->first, modifier->end - modifier->first, Role::Manner);
    if (pure) {
      const bool plain = std::abs(std::log(modifier->value)) < 0.5F;  // Not "in slow motion".
      step.speed *= std::pow(!plain ? modifier->value : modifier->value > 1 ? kQuicker : kSlower, modifier->strength);
    } else if (modifier->kind == Kind::Size) {
      step.size *= std::pow(modifier->value, modifier->strength);
    } else if (!idle) {
      manner.insert(manner.begin(), words.begin(), words.end());
    }
  }
  for (std::size_t at = 0; at < rest.size();) {
    std::size_t end = at + 1;
    while (end < rest.size() && rest.adjoins(end) && !is_among(rest[end], "like/as")) ++end;
    const Phrase run = Phrase(rest.open()).subspan(at, end - at);
    const Words telling = stems_of(run);
    const bool supposed = rest.fits(at, "as if/though") + rest.fits(at, "like he/she/they/you/it/youre/hes/shes/@") > 0;
    const bool feeling = is_among(run[0], "in/for/out") && run.size() <= 3 && std::ranges::none_of(run, is_determiner);
    const bool sided = is_among(run.back(), "left/right") && telling.empty() && step.verb == Verb::Go;
    const bool counting = !sided && std::ranges::all_of(telling, [](const std::string& stem) {
      return is_among(stem, "last/final/on/one/mor/good/nic/just/self/steps/step");
    });
    if (!counting && !sided && !has_word(run, "half halfway") &&
        !rest.fits(at, "to/at/on/onto/into/toward/towards/from") && is_manner(run, matcher_)) {
      std::ranges::move(rest.claim(at, end - at, Role::Manner), std::back_inserter(manner));
    } else if (supposed || feeling || counting) {
      rest.claim(at, end - at, Role::Aside);
    } else {
      at = end;
    }
  }
  step.speed = std::clamp(step.speed, kLeastManner, kMostManner);
  step.size = std::clamp(step.size, kLeastManner, kMostManner);
  step.manner = spaced_out(manner);
}

/// Gives the steps the clause's manner, times and amounts.
void TaskRules::finish() {
  std::vector<FlatStep>& steps = tasks_.steps;
  FlatStep how;
  how.verb = steps.back().verb;
  take_manner(how);
  if (how.verb == Verb::Dance && std::exchange(how.speed, 1.F) != 1)
    tell("two actors know only a salsa step, and dance that at its own pace.");
  for (FlatStep& step : steps) {
    step.speed *= how.speed;
    step.size = how.size;
    step.pace = frame_.timing.pace;
    step.manner = how.manner;
    if (step.verb != Verb::Go || how.manner.empty()) continue;
    // A gait that has the manner itself is better than one that is bent to it.
    const std::string styled = (step.prompt.empty() ? "walk" : step.prompt) + " " + how.manner;
    if (matcher_.vocabulary().exactly(plain_words(styled))) std::tie(step.prompt, step.manner) = std::pair(styled, "");
  }
  Amount& amount = frame_.amount;
  steps.back().at = frame_.timing.at;
  if (amount.seconds) steps.back().seconds = amount.seconds;
  if (amount.metres || amount.steps || amount.degrees)
    tell("the prop sets how far it goes, so that amount is left out.");
  constexpr int kRepeatedly = 3;
  const bool repeats = steps.back().verb == Verb::Strike || steps.back().verb == Verb::Punch ||
                       steps.back().verb == Verb::Reach || steps.back().relation == "around";
  const int times = amount.times.value_or(amount.endless && repeats && !amount.seconds ? kRepeatedly : 1);
  if (times > static_cast<int>(kMostActions) || amount.capped)
    throw InputError(in_quotes(typed_) + ": a task is done from 1 to 40 times");
  const auto falls = [&](const PlacedProp& placed) {
    return placed.prop.name == steps.back().prop && placed.prop.type == PropType::Bag && !placed.prop.hanging;
  };
  if (times > 1 && steps.back().verb == Verb::Strike && std::ranges::any_of(room_.props(), falls))
    return tell("a standing bag falls at the first blow, so it gets only one. A hanging bag takes any number.");
  const std::vector<FlatStep> once = steps;
  for (int time = 1; time < times; ++time) {
    if (once.back().verb == Verb::Sit || once.back().verb == Verb::Lie) add(Verb::GetUp);
    if (once.back().verb == Verb::Open) add(Verb::Shut).prop = once.back().prop;
    if (once.back().verb == Verb::Shut) add(Verb::Open).prop = once.back().prop;
    if (once.back().verb == Verb::StepOn) add(Verb::StepOff);
    if (once.back().verb == Verb::PickUp) add(Verb::PutDown).prop = once.back().prop;
    steps.insert(steps.end(), once.begin(), once.end());
    steps.back().at.reset();
  }
}

Tasks TaskRules::read(Clause& clause) {
  for (const Argument& argument : frame_.arguments) {
    const std::optional<PropType> type = argument.mention->type;
    if (!argument.mention->absent()) continue;
    const bool seat = type == PropType::Chair || type == PropType::Sofa || type == PropType::Bed;
    const bool upon = argument.relation == Relation::On || argument.relation == Relation::In ||
                      (argument.relation == Relation::To && argument.mention->typed() == "bed");
    if (seat && upon && &argument == frame_.arguments.data() && !frame_.is({Sense::Hop, Sense::Stand, Sense::Climb}) &&
        stem_of(frame_.verb) != "step") {
      tasks_.missing_seat = type;
      return std::move(tasks_);
    }
    // With nothing in the room, or for "a box", it is mimed.
    if (room_.props().empty() || !argument.mention->definite) return std::move(tasks_);
    room_.reject(argument.mention->typed());
  }
  if (frame_.verb.empty() && frame_.find({Relation::Object}) != nullptr) {
    // "Box onto the table".
    if (frame_.arguments.size() != 2 || frame_.find({Relation::To, Relation::In, Relation::On}) == nullptr)
      return std::move(tasks_);
    frame_.verb = "put";
  }
  if (is_among(stem_of(frame_.verb), "pretend/mim")) return std::move(tasks_);
  // In "leg it to the stairs" there is no "it".
  if (std::vector<Argument>& all = frame_.arguments; all.size() == 2 && all[0].relation == Relation::Object &&
                                                     all[0].mention->pronoun && all[1].relation == Relation::To &&
                                                     &meant_by(all[0], is_portable) == &meant_by(all[1]) &&
                                                     !is_portable(meant_by(all[1]))) {
    frame_.rest.claim(all[0].span, Role::Action);
    all.erase(all.begin());
    frame_.verb = stem_of(frame_.verb) == "mak" ? "go" : "run";
  }
  narrow_by_place();
  if (const Argument* load = frame_.find({Relation::Object});
      load != nullptr && room_.together.size() > 1 && !room_.leads() &&
      frame_.is({Sense::Lift, Sense::Carry, Sense::Put, Sense::Use}) && load->mention->definite &&
      load->mention->props.size() == 1 && load->mention->pick == Mention::Pick::Named &&
      load->mention->type != PropType::Person && is_portable(room_.prop(load->mention->props.front()))) {
    tell("two actors cannot hold one thing, so the first does it alone.");
    clause.claim_all(Role::Told);
    tasks_.done = true;
    return std::move(tasks_);
  }
  const bool special = by_person(clause) || by_door() || by_item(clause);
  if (special && !tasks_.whole) return std::move(tasks_);
  const Argument* object = frame_.find({Relation::Object});
  const bool done = special || (object != nullptr           ? by_object(*object)
                                : !frame_.arguments.empty() ? by_place()
                                                            : with_no_object() || trace_shape() || with_no_place());
  if (!done) {
    if (room_.stands_on != kNoProp) clause.take("at/on/from the? top", Role::Place);
    if (frame_.is({Sense::Hop}) && clause.size() == 2 && !room_.props().empty() &&
        clause.take_last("down/off", Role::Told))
      tell("the actor is not up on anything, so it jumps where it is.");
    if (frame_.arguments.empty()) refuse_unknown_object();
    if (tasks_.done) clause.claim_all(Role::Told);
    if (!frame_.arguments.empty()) stage(clause);
    return std::move(tasks_);
  }
  if (tasks_.steps.empty() && room_.together.size() > 1)
    frame_.rest.claim_all(Role::Aside);  // The other of two does it.
  if (!tasks_.steps.empty()) {
    tell_shortfalls();
    finish();
  }
  tasks_.done = true;
  clause = std::move(frame_.rest);
  return std::move(tasks_);
}

}  // namespace understudy::grammar

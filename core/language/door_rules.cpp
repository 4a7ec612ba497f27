// The rules of TaskRules for doors.

#include <algorithm>

#include "core/language/opening.h"
#include "core/language/stems.h"
#include "core/language/task_rules.h"

namespace understudy::grammar {
namespace {

bool is_door(const Prop& prop) { return prop.type == PropType::Door; }

bool is_passing(const std::string& verb) { return is_among(stem_of(verb), "enter/reenter/exit/leav/left/depart"); }

}  // namespace

void TaskRules::go_through(int door) {
  const std::string way = is_passing(frame_.verb) || frame_.noun ? std::string() : gait();
  add(Verb::GoThrough, door).prompt = way;
  room_.pass(door);
}

/// Claims where a door leads: "into the room", "outside".
bool TaskRules::take_beyond() {
  Clause& rest = frame_.rest;
  bool said = frame_.has("out") || frame_.has("off/away");
  if (rest.take("in/into/inside/out/outside/from/to? of? the next/other? "
                "room/house/building/office/hall/hallway/corridor/kitchen/flat/apartment/scene",
                Role::Place))
    said = true;
  for (const char* word : {"inside/outside/indoors/outdoors", "through"}) said = rest.take(word, Role::Place) || said;
  if (const std::size_t at = rest.find("in"); at < rest.size() && (at + 1 == rest.size() || !rest.adjoins(at + 1) ||
                                                                   is_adverb(rest[at + 1]) || rest[at + 1] == "like")) {
    rest.claim(at, 1, Role::Place);
    said = true;
  }
  return said;
}

bool TaskRules::at_door(const Argument& argument) {
  using enum Sense;
  Clause& rest = frame_.rest;
  const Relation relation = argument.relation;
  const bool object = relation == Relation::Object;
  const bool through = relation == Relation::Through || relation == Relation::In || relation == Relation::Off;
  const bool passes = is_passing(frame_.verb) || (object && is_among(stem_of(frame_.verb), "use/tak/pass")) ||
                      (object && frame_.has("out") && frame_.is({Go, Run, Roam})) ||
                      (through && !frame_.is({Look, Point, Face, Stand, Wait, Gesture, Throw, Kick, Put, Carry, Push}));
  if (passes) {
    const int door = use(argument, is_door);
    take_beyond();
    go_through(door);
    std::erase_if(frame_.arguments, [&](const Argument& other) { return other.span == argument.span; });
    if (!frame_.arguments.empty()) travel();
    return true;
  }
  const bool aimed = relation == Relation::On || relation == Relation::At;
  if (!object && !(aimed && !frame_.is({Go, Run, Roam, Stand, Wait, Stop, Look, Point, Face, Bend, Gesture, Sit})))
    return false;
  const bool opened = rest.take("wide? open/ajar wide?", Role::Action);
  const bool closed = rest.take("shut/closed", Role::Action);
  const std::optional<Sense> sense =
      opened ? Open
      : closed
          ? Shut
          : sense_of(frame_.verb, {Open, Shut, Knock, Push, Pull, Look, Point, Face, Go, Touch, Kick, Strike, Other},
                     matcher_.vocabulary());
  const bool knocks = sense == Knock || ((sense == Strike || sense == Touch) && aimed);
  const bool opens = !closed && (sense == Open || ((sense == Push || sense == Pull || sense == Kick) && object) ||
                                 is_among(stem_of(frame_.verb), "answer/get/tri/hold"));
  if (!knocks && !opens && sense != Shut) return false;
  if (frame_.is({Kick})) tell("the actor cannot kick a door, so it uses its hand.");
  if (is_among(stem_of(frame_.verb), "lock/unlock/bolt")) tell("a door has no lock, so it is only moved.");
  for (const int door : use_all(argument, is_door)) {
    FlatStep& step = add(opens ? Verb::Open : knocks ? Verb::Knock : Verb::Shut, door);
    constexpr float kSlam = 1.6F;
    if (is_among(stem_of(frame_.verb), "slam/fling/throw/yank/bang/pound/hammer")) step.speed = kSlam;
  }
  // One bout of knocking is a few knocks.
  constexpr int kKnocks = 3;
  if (knocks && frame_.amount.times) frame_.amount.times = (*frame_.amount.times + kKnocks - 1) / kKnocks;
  rest.take("behind you/him/her/them/yourself/himself/herself/themselves", Role::Aside);
  for (const Argument& other : frame_.arguments) {
    if (other.mention->type == PropType::Person) rest.claim(other.span, Role::Aside);  // "For Ben".
  }
  if (frame_.limb == Frame::Limb::Hand && frame_.side == Side::None) use_limb();
  return true;
}

/// "Knock", "come in", "leave the room".
bool TaskRules::with_no_door() {
  using enum Sense;
  const int spoken = room_.at_hand(is_door);
  const int door = spoken != kNoProp ? spoken : room_.nearest(is_door);
  if (door == kNoProp) return false;
  if (const Argument* load = frame_.find({Relation::Object})) {
    // "Carry the box out".
    const bool leaves = (frame_.has("out") || frame_.rest.has("outside/inside/outdoors/indoors") ||
                         frame_.rest.has("out/into of? the next/other? room") || frame_.rest.open() == Words{"in"});
    if (!leaves || frame_.arguments.size() > 1 || !frame_.is({Carry}) || !is_portable(meant_by(*load, is_portable)) ||
        (stem_of(frame_.verb) == "tak" && is_item(meant_by(*load, is_portable)) && frame_.rest.empty()))
      return false;
    take_beyond();
    hold(use(*load, is_portable));
    go_through(door);
    return true;
  }
  const Frame untouched = frame_;
  if (frame_.arguments.empty() && frame_.is({Knock, Open, Shut}) && frame_.limb == Frame::Limb::None &&
      (spoken != kNoProp || stem_of(frame_.verb) == "knock" || (frame_.is({Open}) && frame_.rest.empty())) &&
      !frame_.rest.has("the/a/an/your/his/her") && !frame_.has("out/over/down/off")) {
    Mention mention;
    mention.props = {door};
    return at_door({Relation::Object, std::make_shared<const Mention>(std::move(mention)), {}});
  }
  const bool strolls =
      frame_.rest.has("across/around/round/along the") || frame_.has("around/round/across") || frame_.amount.steps ||
      frame_.amount.metres || frame_.rest.has("middle/centre/center/corner/side/end/back/edge of the") ||
      ((frame_.has("off/away") || frame_.rest.has("to the")) && spoken == kNoProp && !frame_.has("out"));
  const bool begins = is_among(frame_.verb, kOutbreaks) && frame_.rest[0].ends_with("ing");
  const bool moving =
      frame_.is({Go, Run, Roam}) || (!begins && is_among(stem_of(frame_.verb), "burst/barg/slip/duck/let"));
  const bool beyond = take_beyond() && frame_.rest.open() != Words{"all"};
  // "Out of breath" is no place.
  if (const Clause& rest = frame_.rest; moving && frame_.has("out") && rest[0] == "of" && rest.size() > 1 &&
                                        is_telling(rest[1]) && !is_adverb(rest[1]) &&
                                        !is_among(rest[1], "sight/view/shot/frame")) {
    tell(in_quotes("out of " + rest[1]) + " names no place, and is left out.");
    frame_ = untouched;
    return false;
  }
  const bool placed =
      frame_.find({Relation::Off, Relation::From, Relation::Away, Relation::In, Relation::On}) != nullptr;
  if (placed || (is_passing(frame_.verb)
                     ? frame_.rest.has("the/a/an")
                     : !moving || !beyond || strolls || (frame_.has("off/away") && !frame_.arguments.empty()))) {
    frame_ = untouched;
    return false;
  }
  room_.speak_of(door);
  go_through(door);
  if (!frame_.arguments.empty()) travel();
  return true;
}

bool TaskRules::by_door() {
  const std::vector<Argument> arguments = frame_.arguments;
  const auto door = std::ranges::find_if(arguments, [this](const Argument& argument) {
    if (!argument.mention->pronoun) return argument.mention->type == PropType::Door;
    // "Open it" passes over what cannot be opened.
    return is_door(meant_by(argument, frame_.is({Sense::Open, Sense::Shut, Sense::Knock}) ? Test(is_door) : Test()));
  });
  if (door == arguments.end()) return with_no_door();
  const Argument* load = frame_.find({Relation::Object, Relation::With});
  if (load != nullptr && load->span != door->span && door->relation == Relation::Through &&
      is_portable(meant_by(*load, is_portable)) &&
      frame_.is({Sense::Carry, Sense::Lift, Sense::Go, Sense::Run, Sense::Roam})) {
    // "Carry the box through the door".
    hold(use(*load, is_portable));
    go_through(use(*door));
    return true;
  }
  return (load == nullptr || load->span == door->span || load->relation == Relation::With) && at_door(*door);
}

}  // namespace understudy::grammar

// The rules of TaskRules for things that are held in one hand.

#include <algorithm>

#include "core/language/stems.h"
#include "core/language/task_rules.h"

namespace understudy::grammar {

void TaskRules::hold(int prop) {
  if (!room_.holds(prop)) add(Verb::PickUp, prop);
  if (!is_item(room_.prop(prop))) room_.held = prop;
}

/// Whether an item that is a clause's object is moved or looked at, as any prop may be, and is not used.
bool TaskRules::is_handled(int item) {
  using enum Sense;
  const bool held = room_.holds(item);
  if (frame_.is({Look})) return !held && !is_among(stem_of(frame_.verb), "check/studi");
  if (frame_.is({Lift}) && held)
    return frame_.arguments.size() > 1 || frame_.has("up/back") || stem_of(frame_.verb) != "rais";
  if (frame_.is({Use}) || is_among(stem_of(frame_.verb), "use/hang")) return false;
  if (frame_.is({Point})) return !held;
  if (frame_.is({Lift, Carry, Put, Throw, Touch, Face, Go, Push, Pull, Kick, Punch, Strike, Pass, Circle})) return true;
  const bool sent = frame_.find({Relation::On, Relation::To, Relation::In, Relation::Beside}) != nullptr;
  return !is_verb(frame_.verb, matcher_.vocabulary()) &&
         (sent || frame_.has("up/down") ||
          sense_of(frame_.verb, {Use, Lift, Put, Throw, Gesture, Other}, matcher_.vocabulary()).value_or(Use) < Other);
}

bool TaskRules::by_item(Clause& clause) {
  using enum Sense;
  Clause& rest = frame_.rest;
  const auto found = std::ranges::find_if(frame_.arguments, [this](const Argument& argument) {
    return is_item(meant_by(argument, frame_.is({Use, Lift, Put, Throw, Carry}) ? Test(is_portable) : Test()));
  });
  const bool lets_go = stem_of(frame_.verb) == "let" && rest.has("go/fall/drop/slip");
  const bool drops = lets_go || (is_among(stem_of(frame_.verb), "drop/releas") && !frame_.has("off") &&
                                 frame_.find({Relation::On, Relation::In, Relation::To, Relation::Beside}) == nullptr);
  if (found == frame_.arguments.end()) {
    if (stem_of(frame_.verb) == "hang" && frame_.particles == Words{"up"} && rest.empty() && !room_.items.empty())
      return true;
    const bool bare = frame_.arguments.empty() && !room_.items.empty() &&
                      (lets_go || (drops && rest.empty() && frame_.particles.empty() && !frame_.floor));
    if (bare) rest.take("go", Role::Action);
    if (bare) add(Verb::Drop, room_.items.back());
    return bare;
  }
  const Argument argument = *found;
  const Test suiting = argument.mention->pronoun ? Test(is_item) : Test();
  if (drops || (frame_.verb == "go" && argument.relation == Relation::Other)) {
    rest.take("go/fall/drop/slip", Role::Action);
    for (const int item : use_all(argument, suiting)) {
      hold(item);
      add(Verb::Drop, item);
    }
    return true;
  }
  Whereabouts trial = room_;
  const int item = trial.resolve(*argument.mention, suiting).front();
  const Relation relation = argument.relation;
  const bool held = room_.holds(item);
  const Argument* target = frame_.find({Relation::At, Relation::To});
  if (relation == Relation::Object && frame_.is({Point}) && target != nullptr) {
    hold(use(argument, suiting));
    return attend(target);
  }
  // "Put the phone to your ear" does not put it down.
  const bool to_body = rest.has("up? to/against your/his/her/their/the ear/lips/mouth/face") ||
                       (relation == Relation::Object &&
                        (rest.has("overhead/aloft") || (stem_of(frame_.verb) == "hold" && frame_.has("up")) ||
                         rest.has("above/over your/his/her head")));
  // One who "is on the phone" does not stand on it.
  if (relation == Relation::On && frame_.verb == "get") frame_.verb = "use";
  const bool sips = frame_.is({Lift, Give}) && rest.has("a/an/another") && relation != Relation::Object;
  const bool placed =
      frame_.is({Go, Run, Roam, Circle, Pass, Retreat, Hop, Stand, Sit, Lie, Slump, Point, Face, Touch, Bend}) ||
      (frame_.is({Look}) && (!held || !is_among(item_noun(room_.prop(item)), "phone/book")));
  if (!to_body && !sips && (relation == Relation::Object ? is_handled(item) : placed || frame_.verb.empty())) {
    if (relation == Relation::With && frame_.arguments.size() == 1) {
      // "Walk with the cup".
      hold(use(argument, suiting));
      if (frame_.is({Sit}) && with_no_place()) return true;
      clause.claim(clause.find(kMention) - 1, 2, Role::Prop);
      clause.take("in your/his/her/their/one? hand", Role::Limb);
      tasks_.whole = false;
      return true;
    }
    return false;
  }
  if (relation != Relation::Object && frame_.find({Relation::Object}) != nullptr &&
      frame_.is({Put, Carry, Throw, Push}))
    return false;
  (void)room_.resolve(*argument.mention, suiting);
  tasks_.item = item;
  if (stem_of(frame_.verb) == "hang" && frame_.has("up")) {
    // A call ends with the phone lowered.
    (void)use(argument, suiting);
    return true;
  }
  // "Lift the cup to your lips" and "use the phone" name no action, and mean the usual one.
  const Words usual = usual_use(room_.prop(item));
  const bool raised = rest.take("up? to/against your/his/her/their/the ear/lips/mouth", Role::Action);
  if (!usual.empty() &&
      (raised || (is_among(stem_of(frame_.verb), "use/using/finish/empti/drain") && frame_.arguments.size() == 1))) {
    rest.claim(argument.span, Role::Prop);
    clause = std::move(rest);
    for (auto word = usual.rbegin(); word != usual.rend(); ++word) clause.insert(0, {*word});
    tasks_.whole = false;
    return true;
  }
  // The action knows the thing by its kind, and not by its name.
  for (std::size_t at = clause.find(kMention); at < clause.size(); at = clause.find(kMention, at + 1)) {
    if (clause.word(at).mention != argument.mention) continue;
    const TextSpan span = clause.word(at).span;
    clause.claim(at, 1, Role::Prop);
    clause.insert(at, {item_noun(room_.prop(item)), span});
    clause.insert(at, {"a"});
  }
  if (const Argument* struck = frame_.find({Relation::Object});
      struck != nullptr && struck->span != argument.span && frame_.is({Strike, Punch, Use})) {
    hold(item);
    tasks_.whole = false;
  }
  stage(clause);
  return true;
}

}  // namespace understudy::grammar

#pragma once

#include "core/language/frame.h"
#include "core/language/whereabouts.h"
#include "core/scene/step_form.h"

namespace understudy::grammar {

inline constexpr float kSettlingIn = 0.3F;  ///< Seconds on a seat before something else is done there.

/// A clause as tasks.
struct Tasks {
  std::vector<FlatStep> steps;
  bool whole = true;  ///< Otherwise they only put the actor in place, and what is left of the clause is acted there.
  bool done = false;  ///< Nothing is left to act, though there may be no steps.
  std::vector<std::string> notices;
  std::optional<PropType> missing_seat;
  int item = kNoProp;     ///< What the rest of the clause is acted with.
  int watched = kNoProp;  ///< Whom it is acted toward.
  int leader = kNoProp;   ///< Whose steps they are, if not the actor's: "takes the cup from Anna".
  int also = kNoProp;     ///< Who does the same: "sits down with Ben".
  int felled = kNoProp;   ///< Who falls afterwards: "knocks him down".
};

/// Reads one clause as tasks with the room's props. The verb's sense, the prepositions and what the prop affords settle
/// which. Each kind of rule has its own file.
class TaskRules {
 public:
  /// `typed` is the clause as it was typed. The rest must outlive this.
  TaskRules(const Clause& clause, std::string typed, Whereabouts& room, const Matcher& matcher);

  /// No steps if the clause is only to be acted. Otherwise `clause` is left with what they do not account for.
  /// Throws InputError if a prop is ambiguous, and NotInRoom if it is unknown.
  [[nodiscard]] Tasks read(Clause& clause);

 private:
  using Test = Whereabouts::Test;

  FlatStep& add(Verb verb, int prop = kNoProp);
  /// Claims an argument, and gives the props that it means.
  std::vector<int> use_all(const Argument& argument, const Test& suits = {});
  int use(const Argument& argument, const Test& suits = {}) { return use_all(argument, suits).front(); }
  /// What it would mean, with nothing claimed.
  [[nodiscard]] const Prop& meant_by(const Argument& argument, const Test& suits = {}) const;
  void use_limb() { frame_.rest.claim(frame_.limb_span, Role::Limb); }
  void tell(const std::string& what) { tasks_.notices.push_back(in_quotes(typed_) + ": " + what); }
  /// Throws NotInRoom if the clause still has a place that is no prop.
  void refuse_unknown_place() const;
  void narrow_by_place();
  void refuse_unknown_object();
  void stage(Clause& clause);
  void finish();
  void take_manner(FlatStep& step);

  // handling_rules.cpp
  bool by_object(const Argument& object);
  bool with_no_object();
  [[nodiscard]] std::optional<Sense> sense_for(const Prop& prop);
  bool handle(int prop, Sense sense);
  void strike(int prop, bool kick);
  void send(Verb verb, int prop);
  void carry(int prop, Sense sense);
  void set_down(int prop, const Argument& where);
  void touch(int prop);
  void thump(int prop);
  [[nodiscard]] std::optional<Vec3> aimed_from(int prop, float usual);
  [[nodiscard]] std::string blow() const;
  [[nodiscard]] std::optional<Sense> blow_named() const;

  // place_rules.cpp
  bool by_place();
  bool with_no_place();
  bool attend(const Argument* target);
  bool rest_on(const Argument& argument);
  bool attend_to(int prop, bool away);
  void rest(Verb verb, int prop);
  bool by_limb(const Argument& place);
  // travel_rules.cpp
  bool change_level(const Argument& argument);
  bool travel();
  void go(int prop, Relation relation, int other = kNoProp);
  void go_to_side(int prop, Side side);
  [[nodiscard]] bool travels(const Argument& argument) const;
  [[nodiscard]] std::string gait();

  // path_rules.cpp
  bool trace_shape();

  // door_rules.cpp
  bool by_door();
  bool at_door(const Argument& argument);
  bool with_no_door();
  bool take_beyond();
  void go_through(int door);

  // item_rules.cpp
  bool by_item(Clause& clause);
  [[nodiscard]] bool is_handled(int item);
  /// Picks a prop up, unless it is held.
  void hold(int prop);

  // people_rules.cpp
  bool by_person(Clause& clause);
  bool speak_to(Clause& clause, const Argument& person);
  bool swap_places();
  bool sit_with(const Argument& person);
  std::vector<int> partners(std::initializer_list<Relation> relations);
  // contact_rules.cpp
  bool greet(Clause& clause);
  bool hand_over();
  bool lay_hands_on(const Argument& person);
  void touch_person(int person);
  FlatStep& add_for_two(Verb verb, int partner, bool undergone = false);
  // shortfalls.cpp
  void tell_shortfalls();
  void tell_other_sense(const FlatStep& step);
  void tell_other_hands(const FlatStep& step);
  void tell_other_end(const FlatStep& step);

  Frame frame_;
  std::string typed_;
  Whereabouts& room_;
  const Matcher& matcher_;
  Tasks tasks_;
  std::optional<std::string> gait_;
};

[[nodiscard]] inline bool is_of_person(const Argument& argument) { return argument.mention->type == PropType::Person; }
/// Whether a clause's verb, if it has one, is a way of getting somewhere.
[[nodiscard]] inline bool moves(const Frame& frame) {
  using enum Sense;
  return frame.verb.empty() || frame.is({Go, Run, Roam, Patrol, Circle, Pass, Retreat, Hop, Climb, Descend, Cross});
}
[[nodiscard]] inline bool is_seat(const Prop& prop) { return has_back(prop) || prop.type == PropType::Bed; }
[[nodiscard]] inline bool is_item(const Prop& prop) { return prop.type == PropType::Item; }
[[nodiscard]] inline bool is_portable(const Prop& prop) { return suits(Verb::PickUp, prop); }
/// Whether it can be knocked about, as a door and a person cannot.
[[nodiscard]] inline bool is_loose(const Prop& prop) { return is_portable(prop) || prop.type == PropType::Bag; }

}  // namespace understudy::grammar

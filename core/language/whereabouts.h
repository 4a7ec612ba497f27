#pragma once

#include <algorithm>
#include <functional>
#include <map>

#include "core/base/error.h"
#include "core/language/mentions.h"
#include "core/scene/distance.h"

namespace understudy::grammar {

inline constexpr int kNoProp = -1;  ///< Also a lone actor with no name.
inline constexpr int kNobody = -2;

/// A clause names a place or a prop that the room lacks. That stops its step, and no other.
class NotInRoom : public InputError {
 public:
  using InputError::InputError;
};

/// Where one actor is, and what it has.
struct Bearing {
  Vec2 place = Vec2::Zero();
  Vec2 home = Vec2::Zero();   ///< Where "come back" leads.
  std::optional<Vec2> start;  ///< Where the take began.
  float heading = 0;
  bool travelled = false;
  bool low = false;  ///< It sits or lies on the floor.
  int by = kNoProp;  ///< What it stands at.
  int seat = kNoProp;
  bool lying = false;
  int stands_on = kNoProp;
  int held = kNoProp;        ///< In both hands.
  std::vector<int> items{};  ///< In one, the latest last.

  [[nodiscard]] bool holds(int prop) const { return held == prop || std::ranges::count(items, prop) > 0; }
  [[nodiscard]] int in_hand() const { return held != kNoProp || items.empty() ? held : items.back(); }
};

/// About how the cast and the props will stand as a sentence goes on, and what has been spoken of. Props are indices,
/// and so are actors, who are Persons among them. The bearing is that of the actor in hand.
class Whereabouts : public Bearing {
 public:
  using Test = std::function<bool(const Prop&)>;

  /// `topics` are the props that the sentence names anywhere, for an "it" that comes before its noun. `self` is the
  /// situation's own actor, if it is among the props.
  Whereabouts(const Situation& situation, int self, std::vector<int> topics);

  [[nodiscard]] int actor() const { return actor_; }
  /// Turns to another actor.
  void become(int actor);
  /// Begins a clause, which some do together.
  void gather(std::vector<int> actors);
  [[nodiscard]] bool has_company() const { return cast_.size() > 1; }
  /// An actor's as the clause in hand found it.
  [[nodiscard]] const Bearing& bearing_before(int actor) const { return gathered_.at(actor); }
  /// Whom a step for two is with if it names nobody: the other of two who act together, or else the latest spoken of.
  [[nodiscard]] int partner() const;
  /// Whether the actor is the first of two who act together.
  [[nodiscard]] bool leads() const;
  [[nodiscard]] int holder_of(int prop) const;
  /// Takes a prop out of all hands, and puts it into an actor's.
  void hand_to(int actor, int prop);
  void stand_up(int actor);
  /// Whether a seat for one has another actor on it.
  [[nodiscard]] bool is_taken(int index) const;

  [[nodiscard]] const Prop& prop(int index) const { return props_[index].prop; }
  [[nodiscard]] std::span<const PlacedProp> props() const { return props_; }
  [[nodiscard]] Footprint outline(int index) const { return footprint(props_[index]); }

  /// The props that a mention means, those that pass `suits` before others. Throws InputError, listing the choices, if
  /// it is ambiguous, and NotInRoom if it is none.
  [[nodiscard]] std::vector<int> resolve(const Mention& mention, const Test& suits = {});
  /// What a verb with no object is about: the latest prop spoken of, if it passes.
  [[nodiscard]] int at_hand(const Test& suits) const;
  [[nodiscard]] int nearest(const Test& suits) const;
  void speak_of(int index) { named_.push_back(index); }
  [[noreturn]] void reject(const std::string& words) const;
  [[noreturn]] void reject_person(const std::string& name) const;

  /// The actor goes up to a prop.
  void visit(int index);
  /// It goes through a door.
  void pass(int door);
  void move(int index, const Vec3& to) { props_[index].transform.position = to; }
  /// Where a free prop was before the sentence.
  [[nodiscard]] Vec3 origin(int index) const { return before_[index].transform.position; }
  /// The open floor that is nearest to the middle of the props.
  [[nodiscard]] Vec2 middle() const;
  /// The nearest open floor that lies `gap` metres from a prop's outline.
  [[nodiscard]] Vec2 floor_by(int index, float gap, std::optional<float> bearing = {}) const;

  std::vector<int> together;  ///< Who does the clause in hand.
  std::vector<int> excepted;  ///< What the clause in hand must leave alone.

 private:
  Bearing& bearing_of(int actor) { return actor == actor_ ? *this : cast_[actor]; }
  [[nodiscard]] std::vector<int> those(bool people) const;
  [[nodiscard]] int chosen(std::span<const int> among, Mention::Pick pick) const;

  std::span<const PlacedProp> before_;
  std::vector<PlacedProp> props_;
  std::vector<int> topics_;
  std::vector<int> named_;
  int actor_;
  std::map<int, Bearing> cast_;  ///< That of the actor in hand is out of date.
  std::map<int, Bearing> gathered_;
  std::vector<int> people_;  ///< Those who have been spoken of.
};

}  // namespace understudy::grammar

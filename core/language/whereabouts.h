#pragma once

#include <functional>

#include "core/base/error.h"
#include "core/language/mentions.h"
#include "core/scene/distance.h"

namespace understudy::grammar {

inline constexpr int kNoProp = -1;

/// A clause names a place or a prop that the room lacks. That stops its step, and no other.
class NotInRoom : public InputError {
 public:
  using InputError::InputError;
};

/// About how the actor and the props will stand as a sentence goes on, and what has been spoken of. Props are indices.
class Whereabouts {
 public:
  using Test = std::function<bool(const Prop&)>;

  /// `topics` are the props that the sentence names anywhere, for an "it" that comes before its noun.
  Whereabouts(const Situation& situation, std::vector<int> topics);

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

  /// The actor goes up to a prop.
  void visit(int index);
  void move(int index, const Vec3& to) { props_[index].transform.position = to; }
  /// Where a free prop was before the sentence.
  [[nodiscard]] Vec3 origin(int index) const { return before_[index].transform.position; }
  /// The nearest open floor that lies `gap` metres from a prop's outline.
  [[nodiscard]] Vec2 floor_by(int index, float gap, std::optional<float> bearing = {}) const;

  Vec2 place;
  Vec2 home;  ///< Where "come back" leads.
  float heading;
  bool travelled = false;
  bool low = false;  ///< It sits or lies on the floor.
  int by = kNoProp;  ///< What it stands at.
  int seat = kNoProp;
  bool lying = false;
  int stands_on = kNoProp;
  int held = kNoProp;
  std::vector<int> excepted;  ///< What the clause in hand must leave alone.

 private:
  [[nodiscard]] int chosen(std::span<const int> among, Mention::Pick pick) const;

  std::span<const PlacedProp> before_;
  std::vector<PlacedProp> props_;
  std::vector<int> topics_;
  std::vector<int> named_;
};

}  // namespace understudy::grammar

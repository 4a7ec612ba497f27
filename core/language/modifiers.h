#pragma once

#include <optional>
#include <vector>

#include "core/base/words.h"

namespace understudy {

enum class Side { None, Left, Right };

/// How an action is to differ from the way it was learned.
struct Manner {
  float speed = 1;
  float size = 1;
  float height = 1;
  std::optional<float> level;      ///< Metres above the floor for the hand or foot that moves most.
  std::optional<float> direction;  ///< Radians to the left of ahead.
  bool circling = false;
  bool in_place = false;
  bool both_arms = false;

  bool operator==(const Manner&) const = default;
};

/// Words that say how, and not what.
struct Modifier {
  enum class Kind { Speed, Size, Height, Level, Direction, Circle, InPlace, BothArms, Limb, Mood, Setting };
  Kind kind = Kind::Speed;
  float value = 1;     ///< A factor, metres or radians. For a mood, the factor of speed.
  float size = 1;      ///< A factor of size that comes with it.
  float strength = 1;  ///< Above 1 for "very", and below for "a little".
  std::size_t first = 0;
  std::size_t end = 0;  ///< Past its last word.
};

[[nodiscard]] std::vector<Modifier> modifiers_in(Phrase words);

/// The single words of speed and of mood, by which others are judged.
[[nodiscard]] std::vector<std::pair<std::string, Modifier>> one_word_manners();

/// Whether two ask for the same, as "fast" and "briskly" do.
[[nodiscard]] bool alike(const Modifier& a, const Modifier& b);

/// `share` of it, as an action that is already slow needs little more.
void apply(const Modifier& modifier, float share, Manner& manner);

/// The side that words name; none for "left and right".
[[nodiscard]] Side side_in(Phrase words);

}  // namespace understudy

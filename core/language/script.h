#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/language/matcher.h"
#include "core/scene/prop.h"
#include "core/scene/step.h"

namespace understudy {

inline constexpr std::size_t kLongestSentence = 2000;  ///< Bytes.
inline constexpr std::size_t kMostActions = 40;        ///< In one sentence.

/// Bytes of what was typed.
struct TextSpan {
  std::size_t begin = 0;
  std::size_t end = 0;

  bool operator==(const TextSpan&) const = default;
};

/// The room and the actor, as a sentence finds them.
struct Situation {
  std::span<const PlacedProp> props;
  Vec2 place = Vec2::Zero();         ///< Where the actor is.
  float heading = 0;                 ///< Radians about +Y.
  std::optional<Vec2> start{};       ///< Where it began, to which "come back" leads if the sentence has not moved it.
  std::string seat{};                ///< The name of the prop that it sits or lies on, if any.
  std::string held{};                ///< The name of the prop in its hands, if any.
  std::vector<std::string> items{};  ///< The names of those in one hand, the right first.
  std::string name{};                ///< The actor's. The others are among `props`, each as a Person.
  std::vector<Situation> others{};   ///< The rest of the cast, each with its own view of the room.
};

/// One thing that a sentence asks for.
struct ScriptBeat {
  Step step;      ///< `describe` gives its label. An act has `seconds` only if the words give them.
  TextSpan span;  ///< The words that ask for it. Beats may share them, and need not be in their order.
  std::vector<std::string> notices{};  ///< Those that the step itself will raise when it is performed.
  std::string actor{};                 ///< Whose it is, if not the situation's own actor's.
};

/// A sentence, read.
struct Script {
  std::vector<ScriptBeat> beats;         ///< In the order in which they are done.
  std::vector<TextSpan> unread;          ///< Words that ask for something and get nothing, in the order of the text.
  std::vector<std::string> notices;      ///< For what no beat does. `Stage::say` raises these.
  std::string refusal;                   ///< If set, why none of it can be performed. `Stage::say` throws this.
  std::optional<PropType> missing_seat;  ///< A seat or a bed that is asked for, and is not in the room.
};

/// Reads a sentence, or the start of one. It throws nothing for any text, and any thread may call it.
[[nodiscard]] Script read_script(std::string_view text, const Situation& situation, const Matcher& matcher);

/// What else a beat's words may mean, the likeliest first. `describe` gives words for each that read as that step, and
/// may be put in place of the beat's span.
[[nodiscard]] std::vector<Step> other_readings(std::string_view text, const ScriptBeat& beat,
                                               const Situation& situation, const Matcher& matcher);

}  // namespace understudy

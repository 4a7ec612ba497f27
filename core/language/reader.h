#pragma once

#include "core/language/reading.h"
#include "core/language/script.h"
#include "core/scene/flat_step.h"

namespace understudy::grammar {

struct Beat {
  FlatStep step;  ///< A draft, which later clauses may turn into another kind.
  TextSpan span;
  std::optional<Phase> phase;        ///< What an act's prompt reads as.
  std::vector<std::string> notices;  ///< Those that reading the prompt raises.
  std::string actor{};               ///< Whose it is, if not the situation's own actor's.
  int order = 0;                     ///< Among the beats of all actors.
  bool fetches = false;              ///< It uses an item that is not in the hand yet.
};

/// All that the reader makes of a text.
struct Reading {
  std::vector<Beat> beats;
  std::vector<TextSpan> unread;
  std::vector<std::string> notices;
  std::optional<PropType> missing_seat;
};

/// The one reader. With no `situation` there is no room, and every beat is an act. Throws InputError, only if there is
/// a situation, for a prop that is ambiguous or a sentence that cannot be done at all.
[[nodiscard]] Reading read_text(std::string_view text, const Situation* situation, const Matcher& matcher);

/// How closely a reading's acts fit its text, given the words that it leaves unread.
[[nodiscard]] PromptReading::Fit fit_of(std::string_view text, const Reading& reading, const Vocabulary& vocabulary);

}  // namespace understudy::grammar

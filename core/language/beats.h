#pragma once

#include "core/language/act_rules.h"
#include "core/language/reader.h"

namespace understudy::grammar {

/// The beat for an act.
[[nodiscard]] Beat beat_for(Acted acted, const TextSpan& span);

/// The beat that picks up the item that another uses.
[[nodiscard]] Beat fetching(const Beat& use);

/// "Sit down and read": the book is fetched first.
void fetch_before_sitting(std::vector<Beat>& beats);

/// "Walk and wave" is one beat, and "turn and wave" two.
[[nodiscard]] bool go_together(const Asked& first, const Asked& second);

/// Makes one act of two that are done at once. `joiner` is the word that goes between their prompts.
void layer_over(Beat& beat, Beat other, const std::string& joiner, std::string_view text);

/// Joins the beats from `first` on to those before them, as things that are done at once. False if they stay one after
/// the other.
bool at_once(std::vector<Beat>& beats, std::size_t first, std::size_t second);

/// The step's `manner` that says who an actor is: "tired" for "a tired man". Empty if that cannot be acted.
[[nodiscard]] std::string manner_of(const Words& who, const Matcher& matcher);

}  // namespace understudy::grammar

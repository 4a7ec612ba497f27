#pragma once

#include "core/language/clause.h"

namespace understudy::grammar {

/// With "out" or "into", these only say that something begins: "burst out laughing", "break into a run".
inline constexpr std::string_view kOutbreaks = "burst/bursts/bursting/bust/busts/break/breaks/broke/breaking";

/// Claims what stands around a clause's verb and its arguments: a request, the subject, auxiliaries and a negation. It
/// sets the clause's force and who acts, and leaves it as a command: "could you have the tired man not sit" leaves
/// "sit", denied.
void read_opening(Clause& clause, const Matcher& matcher);

/// The place of the word that is likeliest to be a clause's verb: the first that is no amount, manner or determiner.
/// The clause's size if it has none before a preposition or a prop.
[[nodiscard]] std::size_t verb_place(const Clause& clause, const Vocabulary& vocabulary);

}  // namespace understudy::grammar

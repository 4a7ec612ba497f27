#pragma once

#include "core/language/clause.h"

namespace understudy::grammar {

/// Stands among a subject's actors for a name that is none of the cast's.
inline constexpr int kStranger = -1;

/// Finds the cast in a text: by name, as "he" or "her", as "they", "everyone" or "each other". A subject becomes the
/// one word "he" or "they" with its `actors`, and any other phrase a mention. Actors are the Persons among `props`, and
/// `self` is the one who is spoken to.
[[nodiscard]] std::vector<Word> with_people(std::span<const Word> words, std::span<const PlacedProp> props, int self,
                                            const Vocabulary& vocabulary);

/// Gives each clause that has no subject the actors of the one that it goes with. They must be in the text's order.
void lend_subjects(std::vector<Clause>& clauses);

}  // namespace understudy::grammar

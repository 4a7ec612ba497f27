#pragma once

#include "core/language/clause.h"

namespace understudy::grammar {

/// Cuts words into clauses, each with its opening read, in the order in which they are to be done. It never cuts within
/// a wording such as "bob and weave". What has no verb is joined to a neighbour, or is lent the verb before it.
[[nodiscard]] std::vector<Clause> clauses_of(std::span<const Word> words, const Situation& situation,
                                             const Matcher& matcher);

}  // namespace understudy::grammar

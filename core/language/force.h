#pragma once

#include "core/language/clause.h"
#include "core/language/matcher.h"

namespace understudy::grammar {

inline constexpr std::string_view kCopulas = "is/are/was/were/am/be/been/being";

/// Whether words that open with a past participle say how somebody is: "wiped out". A posture does not, nor a way of
/// going, nor what an action has done to the actor: "pushed back".
[[nodiscard]] bool is_state(const Words& words, const Matcher& matcher);

/// Tells a remark from a command in a clause whose opening has been read, and puts a prop that is the subject after its
/// verb.
void read_force(Clause& clause, const Matcher& matcher);

/// The first place from `at` on that holds no adverb.
[[nodiscard]] std::size_t past_adverbs(const Clause& clause, std::size_t at);

}  // namespace understudy::grammar

#pragma once

#include "core/language/clause.h"

namespace understudy::grammar {

/// Cuts words wherever a new action may begin. In a `furnished` room a purpose is cut off too, as it may be a task.
[[nodiscard]] std::vector<Clause> pieces_of(std::span<const Word> words, bool furnished, const Matcher& matcher);

}  // namespace understudy::grammar

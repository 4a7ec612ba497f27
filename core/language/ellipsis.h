#pragma once

#include "core/language/clause.h"

namespace understudy::grammar {

/// Of the verbs whose object is who acts: "makes Ben sit", "gets him to sit".
inline constexpr std::string_view kCausingStems = "let/mak/get/forc/want/need";

/// Says in full what a sentence for several actors says once: "Ben gets the book, Anna the cup", "so does Ben", "they
/// take turns jumping". The people and the props in `words` must have been found.
[[nodiscard]] std::vector<Word> with_gaps_filled(std::span<const Word> words, const Vocabulary& vocabulary);

}  // namespace understudy::grammar

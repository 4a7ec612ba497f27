#pragma once

#include "core/language/clause.h"

namespace understudy::grammar {

/// The words and marks of a text. Each name is one word, slips of the keyboard are mended, and a line's end is a full
/// stop. A screenplay's headings and whatever is spoken, which ask for nothing, are left out.
[[nodiscard]] std::vector<Word> words_in(std::string_view text, std::span<const PlacedProp> props,
                                         const Matcher& matcher);

}  // namespace understudy::grammar

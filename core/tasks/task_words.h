#pragma once

#include "core/base/words.h"

namespace understudy {

/// Whether a word is one of a list of verbs in any regular form: "push", "pushes", "pushed", "pushing".
[[nodiscard]] bool is_form_of(const std::string& word, std::string_view verbs);

/// The place of the first word that is a form of one of the verbs and follows no "the"; the phrase's size if none is.
[[nodiscard]] std::size_t find_verb_form(Phrase words, std::string_view verbs);

/// What follows the first word that is in the list; nothing if none is.
[[nodiscard]] Phrase words_after(Phrase words, std::string_view list);

/// What comes before it; all of it if none is.
[[nodiscard]] Phrase words_before(Phrase words, std::string_view list);

[[nodiscard]] std::string spelled(Phrase words);

}  // namespace understudy

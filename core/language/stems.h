#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/base/words.h"
#include "core/language/normalise.h"

namespace understudy {

/// The words and marks of a prompt. "2.5", "1/2" and "1,000" are one number each, "3m" is two words, and hyphens and
/// apostrophes are dropped.
[[nodiscard]] std::vector<Token> prompt_tokens(std::string_view text);
/// The same without the marks.
[[nodiscard]] Words plain_words(std::string_view text);

/// What the forms of a word share: "waves", "waving" and "wave" give the same.
[[nodiscard]] std::string stem_of(std::string word);

/// What a word may be a form of, itself among them, the likeliest first: "waving" gives "wave" and "wav".
[[nodiscard]] Words base_forms(const std::string& word);
/// Whether it looks like "waves", "waved" or "ran".
[[nodiscard]] bool is_inflected(const std::string& word);
[[nodiscard]] bool is_adverb(const std::string& word);
/// What an adverb may have been made from, and last itself.
[[nodiscard]] Words adjective_forms(const std::string& adverb);

/// Whether a word tells one action from another. "The", "please" and "left" do not.
[[nodiscard]] bool is_telling(const std::string& word);
[[nodiscard]] bool is_body_word(const std::string& word);

/// The stems of the telling words, in order, each once.
[[nodiscard]] Words stems_of(Phrase words);

/// How many words from `at` on fit a pattern; 0 if they do not. In "on/in the? spot", a slash gives alternatives and
/// a question mark makes a word optional.
[[nodiscard]] std::size_t fitting(Phrase words, std::size_t at, std::string_view pattern);
/// Whether a word is one of some choices, which slashes separate.
[[nodiscard]] bool is_among(std::string_view word, std::string_view choices);
/// Removes the first words that fit a pattern, and tells whether there were any.
bool take_phrase(Words& words, std::string_view pattern);

/// How many tokens from the first on spell a name, whatever marks lie between its words; 0 if they do not.
[[nodiscard]] std::size_t spelling(std::span<const Token> tokens, Phrase name);

[[nodiscard]] std::string spaced_out(Phrase words);

}  // namespace understudy

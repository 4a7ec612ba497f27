#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace understudy {

/// Lowers ASCII letters and leaves every other byte as it is.
[[nodiscard]] std::string lowercase(std::string_view text);

[[nodiscard]] std::string_view trimmed(std::string_view text);

/// A user's text as it appears in a message: quoted, on one line, and shortened if long.
[[nodiscard]] std::string in_quotes(std::string_view text);

using Words = std::vector<std::string>;

/// Lower-case runs of letters and runs of digits: "Box_2" is "box", "2".
[[nodiscard]] Words words_of(std::string_view text);

/// Whether a word is one of a list that is separated by spaces.
[[nodiscard]] bool is_one_of(const std::string& word, std::string_view list);

using Phrase = std::span<const std::string>;

/// The place of the first word that is in the list; the phrase's size if there is none.
[[nodiscard]] std::size_t find_word(Phrase words, std::string_view list);
[[nodiscard]] bool has_word(Phrase words, std::string_view list);

}  // namespace understudy

#pragma once

#include <string>
#include <string_view>

namespace understudy {

/// A text file's bytes with UTF-16 and UTF-32 turned into UTF-8, no byte-order mark, and every line ended by a line
/// feed alone. Throws InputError, naming `source`, if the bytes are not text.
[[nodiscard]] std::string decode_text(std::string_view bytes, const std::string& source);

/// The text with each byte that is no part of a UTF-8 character replaced by a question mark.
[[nodiscard]] std::string valid_utf8(std::string_view text);

/// A library's message, cut to one short line.
[[nodiscard]] std::string one_line(std::string_view message);

}  // namespace understudy

#pragma once

#include <string>
#include <string_view>

namespace understudy {

/// Lowers ASCII letters and leaves every other byte as it is.
[[nodiscard]] std::string lowercase(std::string_view text);

[[nodiscard]] std::string_view trimmed(std::string_view text);

/// A user's text as it appears in a message: quoted, on one line, and shortened if long.
[[nodiscard]] std::string in_quotes(std::string_view text);

}  // namespace understudy

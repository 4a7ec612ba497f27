#include "app/options.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "core/base/error.h"
#include "core/base/words.h"
#include "core/io/field.h"

namespace understudy {

float number_within(const std::string& text, float lowest, float highest) {
  const std::string_view digits = trimmed(text);
  float value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (error != std::errc() || end != digits.data() + digits.size() || !(value >= lowest && value <= highest)) {
    throw InputError(fmt::format("needs a number from {} to {}, not {}", lowest, highest, in_quotes(text)));
  }
  return value;
}

std::size_t index_among(const std::string& text, const std::vector<std::string_view>& names) {
  const auto found = std::ranges::find(names, lowercase(trimmed(text)), lowercase);
  if (found == names.end()) throw InputError("unknown value " + in_quotes(text) + offer(text, names));
  return static_cast<std::size_t>(found - names.begin());
}

}  // namespace understudy

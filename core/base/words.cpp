#include "core/base/words.h"

#include <algorithm>
#include <cctype>

#include "core/base/error.h"

namespace understudy {

std::string lowercase(std::string_view text) {
  std::string out(text);
  for (char& c : out) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return out;
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kBlanks = " \t\r\n";
  const std::size_t first = text.find_first_not_of(kBlanks);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(kBlanks) - first + 1);
}

std::string in_quotes(std::string_view text) {
  constexpr std::size_t kLongest = 80;
  std::size_t length = std::min(text.size(), kLongest);
  // Never cut a UTF-8 sequence in two.
  while (length > 0 && length < text.size() && (static_cast<unsigned char>(text[length]) & 0xC0U) == 0x80U) --length;
  std::string out(text.substr(0, length));
  std::ranges::replace_if(
      out, [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  return '"' + out + (length < text.size() ? "...\"" : "\"");
}

Words words_of(std::string_view text) {
  enum class Kind { Gap, Letter, Digit };
  Words words;
  Kind last = Kind::Gap;
  for (const char c : lowercase(text)) {
    const auto byte = static_cast<unsigned char>(c);
    const Kind kind = std::isdigit(byte) != 0                   ? Kind::Digit
                      : byte >= 0x80 || std::isalpha(byte) != 0 ? Kind::Letter
                                                                : Kind::Gap;
    if (kind != Kind::Gap && kind != last) words.emplace_back();
    if (kind != Kind::Gap) words.back() += c;
    last = kind;
  }
  return words;
}

bool is_one_of(const std::string& word, std::string_view list) {
  return (' ' + std::string(list) + ' ').find(' ' + word + ' ') != std::string::npos;
}

std::size_t find_word(Phrase words, std::string_view list) {
  return std::ranges::find_if(words, [list](const std::string& word) { return is_one_of(word, list); }) - words.begin();
}
bool has_word(Phrase words, std::string_view list) { return find_word(words, list) < words.size(); }

}  // namespace understudy

#include "core/planner/tokenizer.h"

#include <algorithm>

#include "core/base/words.h"

namespace understudy {
namespace {

enum Mark : int { kUnknownMark, kOpeningMark, kClosingMark, kMarkCount };

constexpr std::size_t kLongestWord = 100;  // Bytes.

bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || static_cast<unsigned char>(c) > 127;
}

}  // namespace

Tokenizer::Tokenizer(std::string_view pieces) {
  while (!pieces.empty()) {
    const std::size_t end = std::min(pieces.find('\n'), pieces.size());
    pieces_.push_back(pieces.substr(0, end));
    pieces.remove_prefix(std::min(end + 1, pieces.size()));
  }
}

std::optional<int> Tokenizer::find(std::string_view piece) const {
  const auto found = std::lower_bound(pieces_.begin() + std::min<int>(kMarkCount, size()), pieces_.end(), piece);
  if (found == pieces_.end() || *found != piece) return std::nullopt;
  return static_cast<int>(found - pieces_.begin());
}

std::vector<int> Tokenizer::spell(std::string_view word) const {
  if (word.size() > kLongestWord) return {};
  std::vector<int> ids;
  while (!word.empty()) {
    const std::string_view joiner = ids.empty() ? "" : "##";
    std::string piece = std::string(joiner).append(word);
    while (piece.size() > joiner.size() && !find(piece)) piece.pop_back();
    const std::optional<int> id = find(piece);
    if (piece.size() == joiner.size() || !id) return {};
    ids.push_back(*id);
    word.remove_prefix(piece.size() - joiner.size());
  }
  return ids;
}

Tokens Tokenizer::operator()(std::string_view text) const {
  const std::string lower = lowercase(text);
  Tokens tokens;
  tokens.ids.push_back(kOpeningMark);
  for (std::size_t at = 0; at < lower.size() && tokens.ids.size() < kLongest;) {
    const std::size_t start = at++;
    const bool is_word = is_letter(lower[start]);
    if (!is_word && (lower[start] < '!' || lower[start] > '~')) continue;
    while (is_word && at < lower.size() && is_letter(lower[at])) ++at;
    std::vector<int> ids = spell(std::string_view(lower).substr(start, at - start));
    tokens.words += is_word ? 1 : 0;
    if (ids.empty()) {
      ids.push_back(kUnknownMark);
      if (tokens.unknown_words++ == 0) tokens.first_unknown = text.substr(start, at - start);
    }
    tokens.ids.insert(tokens.ids.end(), ids.begin(), ids.end());
  }
  tokens.cut = tokens.ids.size() >= kLongest;
  if (tokens.cut) tokens.ids.resize(kLongest - 1);
  tokens.ids.push_back(kClosingMark);
  return tokens;
}

}  // namespace understudy

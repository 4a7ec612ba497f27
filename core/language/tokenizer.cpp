#include "core/language/tokenizer.h"

#include <fstream>

#include "core/base/error.h"
#include "core/language/normalise.h"

namespace understudy {
namespace {

constexpr const char* kUnknownMark = "[UNK]";
constexpr const char* kOpeningMark = "[CLS]";
constexpr const char* kClosingMark = "[SEP]";
constexpr std::size_t kLongestWord = 100;  // Bytes.

}  // namespace

Tokenizer::Tokenizer(const std::filesystem::path& path) {
  constexpr std::size_t kUsualPieces = 31000;
  pieces_.reserve(kUsualPieces);
  std::ifstream file(path);
  for (std::string line; std::getline(file, line); ++size_) {
    if (line.ends_with('\r')) line.pop_back();
    pieces_.emplace(line, size_);
  }
  if (!find(kUnknownMark) || !find(kOpeningMark) || !find(kClosingMark))
    throw InputError(path.string() + ": the text model's list of word pieces is missing or damaged");
}

std::optional<int> Tokenizer::find(const std::string& piece) const {
  const auto found = pieces_.find(piece);
  return found == pieces_.end() ? std::nullopt : std::optional(found->second);
}

std::vector<int> Tokenizer::spell(std::string_view word) const {
  if (word.size() > kLongestWord) return {};
  std::vector<int> ids;
  while (!word.empty()) {
    const std::string_view joiner = ids.empty() ? "" : "##";
    std::string piece = std::string(joiner).append(word);
    while (piece.size() > joiner.size() && !find(piece)) piece.pop_back();
    if (piece.size() == joiner.size()) return {};
    ids.push_back(pieces_.at(piece));
    word.remove_prefix(piece.size() - joiner.size());
  }
  return ids;
}

Tokens Tokenizer::operator()(std::string_view text) const {
  Tokens tokens;
  tokens.ids.push_back(pieces_.at(kOpeningMark));
  for (const Token& token : split_text(text)) {
    if (tokens.ids.size() >= kLongest) break;
    std::vector<int> ids = spell(token.text);
    tokens.words += token.mark ? 0 : 1;
    if (ids.empty()) {
      ids.push_back(pieces_.at(kUnknownMark));
      if (tokens.unknown_words++ == 0) tokens.first_unknown = text.substr(token.begin, token.end - token.begin);
    }
    tokens.ids.insert(tokens.ids.end(), ids.begin(), ids.end());
  }
  tokens.cut = tokens.ids.size() >= kLongest;
  if (tokens.cut) tokens.ids.resize(kLongest - 1);
  tokens.ids.push_back(pieces_.at(kClosingMark));
  return tokens;
}

}  // namespace understudy

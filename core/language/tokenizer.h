#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace understudy {

struct Tokens {
  std::vector<int> ids;   ///< With the two that open and close a sentence.
  int words = 0;          ///< Not counting punctuation.
  int unknown_words = 0;  ///< Those that no pieces spell, such as words in other scripts.
  std::string first_unknown;
  bool cut = false;  ///< The text was longer than the encoder reads.
};

/// BERT's WordPiece.
class Tokenizer {
 public:
  static constexpr int kLongest = 64;

  /// Takes a vocab.txt: one piece a line. Throws InputError if it lacks BERT's marks.
  explicit Tokenizer(const std::filesystem::path& path);

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] std::optional<int> find(const std::string& piece) const;
  [[nodiscard]] Tokens operator()(std::string_view text) const;

 private:
  /// The longest pieces that spell a word from its start; empty if there are none.
  [[nodiscard]] std::vector<int> spell(std::string_view word) const;

  std::unordered_map<std::string, int> pieces_;
  int size_ = 0;
};

}  // namespace understudy

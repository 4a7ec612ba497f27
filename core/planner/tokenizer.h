#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace understudy {

struct Tokens {
  std::vector<int> ids;   ///< With the two that open and close a sentence.
  int words = 0;          ///< Not counting punctuation.
  int unknown_words = 0;  ///< Those that no pieces spell, such as words in other scripts.
  std::string first_unknown;
  bool cut = false;  ///< The text was longer than the encoder reads.
};

/// BERT's WordPiece, for lower-cased ASCII.
class Tokenizer {
 public:
  static constexpr int kLongest = 64;

  /// One piece a line: the unknown, opening and closing marks, then the others sorted. The text must outlive this.
  explicit Tokenizer(std::string_view pieces);

  [[nodiscard]] int size() const { return static_cast<int>(pieces_.size()); }
  [[nodiscard]] std::optional<int> find(std::string_view piece) const;
  [[nodiscard]] Tokens operator()(std::string_view text) const;

 private:
  /// The longest pieces that spell a word from its start; empty if there are none.
  [[nodiscard]] std::vector<int> spell(std::string_view word) const;

  std::vector<std::string_view> pieces_;
};

}  // namespace understudy

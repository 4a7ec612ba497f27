#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace understudy {

/// A word or a mark of punctuation.
struct Token {
  std::string text;       ///< In lower case, without accents.
  std::size_t begin = 0;  ///< Bytes into what was typed.
  std::size_t end = 0;
  bool mark = false;
};

/// BERT's normalisation and splitting. Control characters and bytes that are not UTF-8 are dropped.
[[nodiscard]] std::vector<Token> split_text(std::string_view text);

}  // namespace understudy

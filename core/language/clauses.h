#pragma once

#include "core/language/matcher.h"

namespace understudy {

/// A stretch of a prompt that names one action.
struct PromptClause {
  /// How it is joined to the one before.
  enum class Link { Then, Comma, And, While, With, After, Without };
  Link link = Link::Then;
  Words joiner;
  Words words;
  std::size_t begin = 0;  ///< Bytes into the prompt.
  std::size_t end = 0;
};

/// Cuts a prompt where a new action may begin, but never within a wording such as "bob and weave".
[[nodiscard]] std::vector<PromptClause> split_clauses(std::string_view prompt, const Matcher& matcher);

/// Makes two neighbours one.
void merge(PromptClause& first, const PromptClause& second);

}  // namespace understudy

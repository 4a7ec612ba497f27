#pragma once

#include "core/language/matcher.h"

namespace understudy {

/// Actions that are done at once.
struct Phase {
  std::string typed;
  Asked main;
  std::vector<Asked> layers;  ///< Of the arms or the head, over the main one.
};

/// A prompt, understood.
struct PromptReading {
  std::vector<Phase> phases;         ///< In order. Never empty.
  std::vector<std::string> notices;  ///< One for each thing that was asked for and will not be acted.
};

[[nodiscard]] PromptReading read_prompt(std::string_view prompt, const Matcher& matcher);

/// In the product's own words: "sneak, 3 steps, while: look around".
[[nodiscard]] std::string describe(const Asked& asked);
[[nodiscard]] std::string describe(const Phase& phase);

}  // namespace understudy

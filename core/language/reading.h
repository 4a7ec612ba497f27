#pragma once

#include "core/language/matcher.h"

namespace understudy {

/// Actions that are done at once.
struct Phase {
  std::string typed;
  Asked main;
  std::vector<Asked> layers;  ///< Of the arms or the head, over the main one.
  bool improvised = false;    ///< No known action fits, so it is planned from its words alone.
};

/// A prompt, understood.
struct PromptReading {
  /// How closely the actions fit. It is `Firm` too wherever improvising could do no better: for a short prompt, one
  /// with an amount or a taught name, and one in words that the planner's captions lacked.
  enum class Fit { Firm, Doubtful };

  std::vector<Phase> phases;         ///< In order. Never empty.
  std::vector<std::string> notices;  ///< One for each thing that was asked for and will not be acted.
  Fit fit = Fit::Firm;
};

/// Reads an act's prompt: a sentence with no room around it.
[[nodiscard]] PromptReading read_prompt(std::string_view prompt, const Matcher& matcher);

[[nodiscard]] PromptReading::Fit fit_of(std::string_view prompt, std::span<const Phase> phases,
                                        const Vocabulary& vocabulary);

/// One phase that is planned from the whole prompt, with a notice that says so.
[[nodiscard]] PromptReading improvisation_of(std::string_view prompt, const PromptReading& reading);

/// In the product's own words: "sneak, 3 steps, while: look around".
[[nodiscard]] std::string describe(const Asked& asked);
[[nodiscard]] std::string describe(const Phase& phase);

}  // namespace understudy

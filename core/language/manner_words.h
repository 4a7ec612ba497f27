#pragma once

#include "core/language/matcher.h"

namespace understudy {

/// What words such as "wearily", "like an old man" or "in a hurry" ask of any step.
struct MannerReading {
  std::optional<Asked> gait;  ///< The nearest walk in that style. None for words of speed or size alone.
  float tempo = 1;            ///< Times the usual speed.
  float size = 1;
  Words unmet{};  ///< The words that none of these answers.

  [[nodiscard]] bool can_be_acted() const { return gait || tempo != 1 || size != 1; }
};

/// Reads a step's or a scene's `manner`.
[[nodiscard]] MannerReading read_manner(std::string_view words, const Matcher& matcher);

}  // namespace understudy

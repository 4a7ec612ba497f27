#pragma once

#include "core/library/library.h"

namespace understudy {

/// An action as lists show it.
struct Listed {
  std::string text;  ///< A prompt that asks for it.
  ActionKind kind = ActionKind::Once;
  ActionPart part = ActionPart::Body;
  bool seated = false;
  bool taught = false;
};

/// The taught actions by name, and then the learned ones by title.
[[nodiscard]] std::vector<Listed> all_actions(const Vocabulary& vocabulary, const Library::Contents& taught);

/// The taught actions whose names have a word of the text, and then those learned that mean most nearly the same.
[[nodiscard]] std::vector<Listed> actions_near(std::string_view text, std::size_t count, const Vocabulary& vocabulary,
                                               const Library::Contents& taught);

/// Whole prompts that go on from the last clause of what is being typed. Quick enough for every key.
[[nodiscard]] std::vector<std::string> completions(std::string_view typed, std::size_t count,
                                                   const Vocabulary& vocabulary, const Library::Contents& taught);

/// "loops, arms, taught".
[[nodiscard]] std::string remarks_on(const Listed& action);

}  // namespace understudy

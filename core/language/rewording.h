#pragma once

#include <span>
#include <string_view>

#include "core/language/matcher.h"

namespace understudy {

// Puts a request into the words that the vocabulary has for it.

inline constexpr std::string_view kStrides = "step steps pace paces stride strides";

/// "His arms" and "the arms" read alike, as do "toward the left" and "to the left".
[[nodiscard]] Words without_owners(Words words);

/// The words that none of the modifiers covers.
[[nodiscard]] Words without(Phrase words, std::span<const Modifier> modifiers, bool keep_direction);

/// "Take three steps back" and "go 2 m" name no gait, and mean a walk.
[[nodiscard]] Words as_gait(Words words, const Amount& amount, const Vocabulary& vocabulary);

/// One step aside and one long step are actions of their own, and no piece of a walk.
void name_single_step(Words& words, Asked& asked);

/// Gives a way of going the words that the vocabulary has for it.
void name_way(Words& words);

/// Gives lying "face up" or "face down" the words that the vocabulary has for it.
void name_side_up(Words& words);

/// Gives one arm overhead, however that is put, the words of the action that leaves the other arm down.
void name_raised_arm(Words& words);

}  // namespace understudy

#pragma once

#include "core/language/vocabulary.h"

namespace understudy::grammar {

/// Whether a wording that has much the same words as a request asks for another motion. Likeness is blind to the little
/// words and to what is whose object: "move the arms" is no "move forward with arms out".
[[nodiscard]] bool is_at_odds(Phrase request, const Wording& wording, const Vocabulary& vocabulary);

/// Whether one of a wording's actions can be asked for with no telling words but a request's.
[[nodiscard]] bool is_asked_with(Phrase request, const Wording& wording, const Vocabulary& vocabulary);

}  // namespace understudy::grammar

#pragma once

#include <span>

#include "core/language/script.h"
#include "core/scene/scene.h"

namespace understudy {

class Repertoire;

/// Turns what the prompt bar takes into steps. A clause that names a prop becomes a task with it; any other is acted.
/// Acts last `seconds` between them; if that is unset, the last one runs until further notice. With a `repertoire`,
/// an act that ends by itself gets the time that it needs, even if the whole then lasts longer. `from` is where the
/// actor stands. Throws InputError, listing the choices, if a prop is unknown or ambiguous.
[[nodiscard]] std::vector<Step> parse_sentence(std::string_view sentence, std::span<const PlacedProp> props,
                                               const Vec2& from, std::optional<float> seconds,
                                               Repertoire* repertoire = nullptr);

}  // namespace understudy

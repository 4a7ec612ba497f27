#pragma once

#include "core/language/matcher.h"
#include "core/scene/prop.h"

// What the rest of the program needs to know of the words in a step.

namespace understudy {

/// An act touches nothing, so there is a notice for each prop that its prompt names. `understood` is what is acted.
[[nodiscard]] std::vector<std::string> prop_notices(std::string_view prompt, const std::string& understood,
                                                    std::span<const PlacedProp> props, const Matcher& matcher);

/// The seat or bed that an act's prompt asks the actor to rest on, if the room has none of that name.
[[nodiscard]] std::optional<PropType> missing_seat(std::string_view prompt, std::span<const PlacedProp> props,
                                                   const Matcher& matcher);

/// Whether a way of travelling is a jump.
[[nodiscard]] bool says_jump(std::string_view prompt);
[[nodiscard]] bool says_pull(std::string_view prompt);
[[nodiscard]] bool says_forward(std::string_view prompt);
[[nodiscard]] bool says_side(std::string_view prompt);
[[nodiscard]] bool says_sit(std::string_view prompt);
/// Whether it is some way of getting up, as against merely ending higher.
[[nodiscard]] bool says_rise(std::string_view prompt);
/// Whether it cannot be done with both hands on a load.
[[nodiscard]] bool needs_hands(std::string_view prompt);

}  // namespace understudy

#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/base/words.h"
#include "core/scene/prop.h"

namespace understudy {

/// The prop that a phrase such as "the red couch" names, by its name or else by its kind; null if there is none.
/// Throws InputError, listing them, if several fit equally well.
[[nodiscard]] const PlacedProp* prop_named(std::span<const std::string> phrase, std::span<const PlacedProp> props);

/// Throws the InputError for a phrase that names nothing in the room.
[[noreturn]] void reject_unknown_prop(std::span<const std::string> phrase, std::span<const PlacedProp> props);

/// The seat or bed that a sentence asks the actor to rest on, if the room has none of that name.
[[nodiscard]] std::optional<PropType> missing_seat(std::string_view sentence, std::span<const PlacedProp> props);

}  // namespace understudy

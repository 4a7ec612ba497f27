#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/scene/prop.h"

namespace understudy {

using Words = std::vector<std::string>;

/// Lower-case runs of letters and runs of digits: "Box_2" is "box", "2".
[[nodiscard]] Words words_of(std::string_view text);

/// Whether a word is one of a list that is separated by spaces.
[[nodiscard]] bool is_one_of(const std::string& word, std::string_view list);

/// The prop that a phrase such as "the red couch" names, by its name or else by its kind; null if there is none.
/// Throws InputError, listing them, if several fit equally well.
[[nodiscard]] const PlacedProp* prop_named(std::span<const std::string> phrase, std::span<const PlacedProp> props);

/// Throws the InputError for a phrase that names nothing in the room.
[[noreturn]] void reject_unknown_prop(std::span<const std::string> phrase, std::span<const PlacedProp> props);

}  // namespace understudy

#pragma once

#include "core/retarget/cast.h"
#include "core/take/take.h"

namespace understudy {

/// How an actor is drawn: as its own character if it has one, and else as `usual`, which takes the actor's colour if it
/// is the default body. Adds what could not be read of its own to `notices`. Throws InputError.
[[nodiscard]] Cast character_for(const Billing& billing, const Cast& usual, std::vector<std::string>& notices);

/// A character's arms are not the actor's, so what it holds is moved to its own hand, from just after the grip until
/// just before letting go. `characters` has one for each actor. Gives nothing if no item is held by one.
[[nodiscard]] std::optional<Take> with_items_in_hand(const Take& take, std::span<const Cast> characters);

}  // namespace understudy

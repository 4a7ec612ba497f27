#pragma once

#include "core/retarget/cast.h"
#include "core/scene/scene.h"

namespace understudy {

/// How an actor is drawn: as its own character if it has one, and else as `usual`, which takes the actor's colour if it
/// is the default body. Adds what could not be read of its own to `notices`. Throws InputError.
[[nodiscard]] Cast character_for(const Billing& billing, const Cast& usual, std::vector<std::string>& notices);

}  // namespace understudy

#pragma once

#include "core/tasks/context.h"

namespace understudy {

/// The item that a hand is closed on; null if there is none.
[[nodiscard]] const PlacedProp* item_in(const Context& context, Joint wrist);

/// For an actor who starts with a thing: bends the arms to hold it, and puts it there. Gives the hand that is to close
/// on an item.
std::optional<Joint> put_in_hands(const Anatomy& anatomy, Pose& pose, PlacedProp& placed);

}  // namespace understudy

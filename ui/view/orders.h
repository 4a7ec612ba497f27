#pragma once

#include "ui/session/picking.h"

namespace understudy {

/// A step, and the words that offer it.
struct Order {
  std::string text;
  Step step;
};

/// What the directed actor can do with a door, an item or another actor, the most usual first. Empty for anything else.
[[nodiscard]] std::vector<Order> orders_on(const Session& session, const PlacedProp& placed);

/// What it can do at a spot with each item that it holds, putting it down first if it would stay there.
[[nodiscard]] std::vector<Order> orders_with_items(const Session& session, const Hit& hit);

/// What a click with the Direct tool orders with a door or an item, if anything.
[[nodiscard]] std::optional<Order> clicked_order(const Session& session, const Hit& hit, bool control);

}  // namespace understudy

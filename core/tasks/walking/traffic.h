#pragma once

#include "core/scene/distance.h"
#include "core/tasks/context.h"

namespace understudy {

// How actors keep out of each other's way.

/// Adds the rest of the cast to a room's props, each as a Person.
void add_people(const Context& context, std::vector<PlacedProp>& room);

/// The outline of a Person who is not on the way anywhere; nothing for one who is.
[[nodiscard]] std::optional<Footprint> bystander(const Context& context, const PlacedProp& person);

/// Where others will be as a walker on this route passes them. Of two who meet head on, each keeps to the right.
[[nodiscard]] std::vector<Footprint> passers_by(const Context& context, std::span<const Vec2> route);

/// Whoever is so near on the walker's route that the walker must stand and let them by; null if there is none.
[[nodiscard]] const Context* who_bars_the_way(const Context& context, float progress);

/// Where to stand for another to come first through a gap that has room for one.
struct LayBy {
  const Context* other = nullptr;
  Vec2 point = Vec2::Zero();
  Vec2 gap = Vec2::Zero();
};
/// Nothing if the walker need not give way, or has nowhere to.
[[nodiscard]] std::optional<LayBy> lay_by_for(const Context& context, float progress);
/// Whether the other has yet to come through that gap and out of it.
[[nodiscard]] bool is_awaited(const LayBy& lay_by);

/// Whether another sits at this point of a seat, or is on the way to.
[[nodiscard]] bool is_seat_taken(const Context& context, const Vec3& pelvis);

}  // namespace understudy

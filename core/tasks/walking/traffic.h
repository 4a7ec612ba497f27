#pragma once

#include "core/scene/distance.h"
#include "core/tasks/context.h"

namespace understudy {

// How actors keep out of each other's way.

/// Adds the rest of the cast to a room's props, each as a Person.
void add_people(const Context& context, std::vector<PlacedProp>& room);

/// Whether one is on the way to do something with the other.
[[nodiscard]] bool have_business(const Context& one, const Context& other);

/// How far a walker has yet to go to the point of its route that is nearest to another, and that point.
[[nodiscard]] std::pair<float, Vec2> way_to_pass(const Context& walker, const Vec2& point);

/// The nearest open floor that is off another's route, and outside `shunned`.
[[nodiscard]] std::optional<Vec2> floor_aside(const Context& context, const Context& other,
                                              std::span<const Footprint> obstacles,
                                              const std::optional<Footprint>& shunned = {});

/// The outline of a Person who is not on the way anywhere; nothing for one who is.
[[nodiscard]] std::optional<Footprint> bystander(const Context& context, const PlacedProp& person);

/// Where others will be as a walker on this route passes them. Of two who meet head on, each keeps to the right.
[[nodiscard]] std::vector<Footprint> passers_by(const Context& context, std::span<const Vec2> route);

/// The most of its pace at which a walker falls in behind those whose routes cross or join its own.
[[nodiscard]] float yielding_pace(const Context& context, float pace);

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

#pragma once

#include <span>

#include "core/scene/prop.h"
#include "render/camera.h"
#include "ui/session/session.h"

namespace understudy {

struct Hit {
  Vec3 point;
  std::optional<PlacedProp> placed;  ///< Unset for the floor.
};

/// Where a ray meets the floor, unless that is too far off to see.
[[nodiscard]] std::optional<Vec3> pick_floor(const Ray& ray);

/// The first thing that a ray meets.
[[nodiscard]] std::optional<Hit> pick(const Ray& ray, std::span<const PlacedProp> props);

/// The same among what the viewport shows at the playhead. It passes through walls that are cut away, and need only
/// come near an item. An actor who is not directed is met as a Person.
[[nodiscard]] std::optional<Hit> pick_shown(const Session& session, const Ray& ray);

/// The actor whom a hit is on, if any.
[[nodiscard]] std::optional<int> actor_hit(const Session& session, const std::optional<Hit>& hit);

}  // namespace understudy

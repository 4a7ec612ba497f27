#pragma once

#include <span>

#include "core/scene/prop.h"
#include "render/camera.h"

namespace understudy {

struct Hit {
  Vec3 point;
  std::optional<PlacedProp> placed;  ///< Unset for the floor.
};

/// Where a ray meets the floor, unless that is too far off to see.
[[nodiscard]] std::optional<Vec3> pick_floor(const Ray& ray);

/// The first thing that a ray meets.
[[nodiscard]] std::optional<Hit> pick(const Ray& ray, std::span<const PlacedProp> props);

}  // namespace understudy

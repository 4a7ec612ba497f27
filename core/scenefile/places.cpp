#include "core/scenefile/places.h"

#include <fmt/format.h>

#include "core/scene/limits.h"

namespace understudy {

Vec3 scene_point(const Field& field) { return field.vec3(-kFarthestMetres, kFarthestMetres); }

Vec2 floor_point(const Field& field) {
  const std::vector<Field> parts = field.items(kMostSteps);
  if (parts.size() == 3) return on_floor(scene_point(field));
  if (parts.size() != 2) field.fail(fmt::format("must have 2 numbers, x and z, not {}", parts.size()));
  const float x = parts[0].real(-kFarthestMetres, kFarthestMetres);
  return {x, parts[1].real(-kFarthestMetres, kFarthestMetres)};
}

float scene_heading(const Field& field) { return static_cast<float>(field.number(-1e6, 1e6) * std::numbers::pi / 180); }

Json heading_in_degrees(float heading) {
  const double exact = heading * 180.0 / std::numbers::pi;
  for (int places = 0; places < 7; ++places) {
    const double rounded = std::round(exact * std::pow(10, places)) / std::pow(10, places);
    if (static_cast<float>(rounded * std::numbers::pi / 180) == heading) return rounded;
  }
  return exact;
}

}  // namespace understudy

#pragma once

#include "core/io/field.h"

namespace understudy {

[[nodiscard]] Vec3 scene_point(const Field& field);
/// Two numbers, or three of which the height is dropped.
[[nodiscard]] Vec2 floor_point(const Field& field);
/// Radians, from degrees.
[[nodiscard]] float scene_heading(const Field& field);
/// The shortest number of degrees that is read back as the same angle.
[[nodiscard]] Json heading_in_degrees(float heading);

}  // namespace understudy

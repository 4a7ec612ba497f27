#include "core/scene/ground.h"

#include <algorithm>

namespace understudy {
namespace {

/// Both in the prop's frame. Negative if the model has nothing under the point.
float mesh_top_under(const Prop& prop, const Vec3& point) {
  constexpr float kSeam = -1e-4F;  // So that a point on an edge falls through neither triangle.
  const Vec3 unit = point.cwiseQuotient(prop.size);
  const auto cross = [](const Vec2& a, const Vec2& b) { return a.x() * b.y() - a.y() * b.x(); };
  float top = -1;
  for (const auto& [i, j, k] : prop.mesh->triangles) {
    const Vec3& corner = prop.mesh->vertices[i];
    const Vec3 first = prop.mesh->vertices[j] - corner;
    const Vec3 second = prop.mesh->vertices[k] - corner;
    const float area = cross(on_floor(first), on_floor(second));
    if (std::abs(area) < 1e-10F) continue;
    const float u = cross(on_floor(unit - corner), on_floor(second)) / area;
    const float v = cross(on_floor(first), on_floor(unit - corner)) / area;
    const float height = corner.y() + u * first.y() + v * second.y();
    if (u >= kSeam && v >= kSeam && 1 - u - v >= kSeam && height <= unit.y()) top = std::max(top, height);
  }
  return top * prop.size.y();
}

}  // namespace

bool bears_feet(const Prop& prop) {
  constexpr float kNarrowest = 0.2F;  // Metres.
  return (prop.type == PropType::Block || prop.type == PropType::Stairs || prop.type == PropType::Mesh) &&
         on_floor(prop.size).minCoeff() >= kNarrowest;
}

std::optional<float> top_under(const PlacedProp& placed, const Vec3& point) {
  constexpr float kJoint = 1e-3F;  // Metres: blocks that abut leave no crack.
  const Prop& prop = placed.prop;
  const Vec3 local = placed.transform.to_local(point);
  if (std::abs(local.x()) > prop.size.x() / 2 + kJoint || std::abs(local.z()) > prop.size.z() / 2 + kJoint)
    return std::nullopt;
  float top = prop.size.y();
  if (prop.mesh) top = mesh_top_under(prop, local);
  if (prop.type == PropType::Stairs) {
    const auto treads = static_cast<float>(treads_of(prop));
    top *= std::clamp(std::ceil((local.z() / prop.size.z() + 0.5F) * treads), 1.F, treads) / treads;
  }
  if (top < 0 || top > local.y()) return std::nullopt;
  return placed.transform.position.y() + top;
}

float ground_under(std::span<const PlacedProp> props, const Vec3& point) {
  float height = 0;
  for (const PlacedProp& placed : props) {
    if (bears_feet(placed.prop)) height = std::max(height, top_under(placed, point).value_or(0));
  }
  return height;
}

}  // namespace understudy

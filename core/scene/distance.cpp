#include "core/scene/distance.h"

#include <algorithm>
#include <limits>

namespace understudy {
namespace {

constexpr float kNowhere = std::numeric_limits<float>::infinity();

/// From how far a point lies past each pair of a box's faces.
float box_distance(const auto& past) { return past.cwiseMax(0.F).norm() + std::min(past.maxCoeff(), 0.F); }

float solid_distance(const Solid& solid, const Vec3& point) {
  const Vec3 p = point - solid.centre;
  if (solid.shape == Solid::Shape::Sphere) return p.norm() - solid.half.x();
  if (solid.shape == Solid::Shape::Cuboid) return box_distance(Vec3(p.cwiseAbs() - solid.half));
  return box_distance(Vec2(on_floor(p).norm() - solid.half.x(), std::abs(p.y()) - solid.half.y()));
}

/// From the nearest point of a triangle to `point`.
Vec3 from_triangle(const std::array<Vec3, 3>& corners, const Vec3& normal, const Vec3& point) {
  Vec3 nearest = Vec3::Constant(1e9F);
  bool over_face = true;
  for (int i = 0; i < 3; ++i) {
    const Vec3 edge = corners[(i + 1) % 3] - corners[i];
    const Vec3 offset = point - corners[i];
    over_face = over_face && edge.cross(offset).dot(normal) >= 0;
    const Vec3 away = offset - edge * std::clamp(offset.dot(edge) / edge.squaredNorm(), 0.F, 1.F);
    if (away.squaredNorm() < nearest.squaredNorm()) nearest = away;
  }
  return over_face ? Vec3(normal * normal.dot(point - corners[0])) : nearest;
}

float mesh_distance(const TriangleMesh& mesh, const Vec3& size, const Vec3& point) {
  constexpr float kTie = 1e-5F;  // Triangles that share the nearest edge: the one facing the point most decides.
  float least = kNowhere;
  float side = 0;
  for (const auto& [a, b, c] : mesh.triangles) {
    const std::array<Vec3, 3> corners = {mesh.vertices[a].cwiseProduct(size), mesh.vertices[b].cwiseProduct(size),
                                         mesh.vertices[c].cwiseProduct(size)};
    const Vec3 area = (corners[1] - corners[0]).cross(corners[2] - corners[0]);
    if (area.squaredNorm() < 1e-16F) continue;
    const Vec3 normal = area.normalized();
    const Vec3 away = from_triangle(corners, normal, point);
    const float distance = away.norm();
    if (distance < least - kTie || (distance < least + kTie && std::abs(away.dot(normal)) > std::abs(side))) {
      least = distance;
      side = away.dot(normal);
    }
  }
  return side < 0 ? -least : least;
}

}  // namespace

float signed_distance(const PlacedProp& placed, const Vec3& point) {
  constexpr float kMeshDetail = 0.3F;  // Metres: farther off, a mesh's bounding box is near enough.
  const Vec3 local = placed.transform.to_local(point);
  float least = kNowhere;
  for (const Solid& solid : solids(placed.prop)) least = std::min(least, solid_distance(solid, local));
  if (placed.prop.mesh && least < kMeshDetail) return mesh_distance(*placed.prop.mesh, placed.prop.size, local);
  return least;
}

float signed_distance(std::span<const PlacedProp> props, const Vec3& point) {
  constexpr float kOverhang = 0.6F;  // Metres by which a sofa's back and arms reach past its size.
  float least = kNowhere;
  for (const PlacedProp& placed : props) {
    if ((point - placed.transform.position).norm() - placed.prop.size.norm() - kOverhang > least) continue;
    least = std::min(least, signed_distance(placed, point));
  }
  return least;
}

float Footprint::distance(const Vec2& point) const {
  const Vec2 offset = point - centre;
  const Vec2 local(offset.dot(axis), offset.x() * axis.y() - offset.y() * axis.x());
  return box_distance(Vec2(local.cwiseAbs() - half)) - rounding;
}

Footprint footprint(const PlacedProp& placed) {
  Eigen::AlignedBox3f bounds;
  for (const Solid& solid : solids(placed.prop))
    bounds.extend(solid.centre - solid.half).extend(solid.centre + solid.half);
  const Vec3 centre = placed.transform.to_world(bounds.center());
  const Mat3 edges = placed.transform.rotation.toRotationMatrix() * (bounds.sizes() / 2).asDiagonal();
  const float rise = edges.row(1).cwiseAbs().sum();
  Footprint outline{on_floor(centre), Vec2::UnitX(), Vec2::Zero(), 0, centre.y() - rise, centre.y() + rise};
  if (placed.prop.type == PropType::Ball || placed.prop.type == PropType::Bag || placed.prop.type == PropType::Person) {
    outline.rounding = bounds.sizes().x() / 2;
    const Vec2 length = on_floor(edges.col(1));
    if (placed.prop.type == PropType::Ball || length.norm() < 1e-4F) return outline;
    outline.axis = length.normalized();
    outline.half.x() = length.norm();
    return outline;
  }
  // However the prop has tumbled, its longest edge seen from above gives the tightest rectangle.
  int longest = 0;
  for (int i = 1; i < 3; ++i) {
    if (on_floor(edges.col(i)).norm() > on_floor(edges.col(longest)).norm()) longest = i;
  }
  outline.axis = on_floor(edges.col(longest)).normalized();
  const Vec2 across(-outline.axis.y(), outline.axis.x());
  for (int i = 0; i < 3; ++i) {
    outline.half += Vec2(on_floor(edges.col(i)).dot(outline.axis), on_floor(edges.col(i)).dot(across)).cwiseAbs();
  }
  return outline;
}

}  // namespace understudy

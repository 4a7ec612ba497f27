#include "core/figure/shapes.h"

#include <algorithm>

namespace understudy {
namespace {

void add_vertex(Mesh& mesh, const Vec3& position, const Vec3& normal, const Vec3& colour) {
  mesh.positions.push_back(position);
  mesh.normals.push_back(normal);
  mesh.colours.push_back(colour);
}

/// Joins the last rows x columns vertices into quads, and leaves out triangles that have no area.
void join_grid(Mesh& mesh, std::uint32_t rows, std::uint32_t columns) {
  const auto add = [&](std::uint32_t a, std::uint32_t b, std::uint32_t c) {
    const std::vector<Vec3>& p = mesh.positions;
    if (p[a] != p[b] && p[b] != p[c] && p[c] != p[a]) mesh.triangles.push_back({a, b, c});
  };
  const auto base = static_cast<std::uint32_t>(mesh.positions.size()) - rows * columns;
  for (std::uint32_t row = 0; row + 1 < rows; ++row) {
    for (std::uint32_t column = 0; column + 1 < columns; ++column) {
      const std::uint32_t corner = base + row * columns + column;
      add(corner, corner + 1, corner + columns + 1);
      add(corner, corner + columns + 1, corner + columns);
    }
  }
}

void add_along(Mesh& mesh, std::span<const Vec2> profile, const Vec3& from, const Vec3& to, const Vec3& colour) {
  if ((to - from).norm() < 1e-5F) return;
  add_lathe(mesh, profile, {from, rotation_between(Vec3::UnitY(), (to - from).normalized())}, 8, colour);
}

}  // namespace

Vec3 rgb(std::uint32_t hex) {
  const auto channel = [hex](unsigned shift) {
    return std::pow(static_cast<float>((hex >> shift) & 0xffU) / 255, 2.2F);
  };
  return {channel(16), channel(8), channel(0)};
}

void add_cuboid(Mesh& mesh, const Vec3& centre, const Vec3& half, float radius, const Vec3& colour) {
  radius = std::min(radius, half.minCoeff());
  const Vec3 core = half - Vec3::Constant(radius);
  // Each face carries half of the rounding at its edges. A stop is a side of the core and a slope outward.
  std::vector<Vec2> stops = {{-1, 0}, {1, 0}};
  if (radius > 0) stops = {{-1, -1}, {-1, 0}, {1, 0}, {1, 1}};
  if (radius > 0.03F) stops = {{-1, -1}, {-1, -0.41F}, {-1, 0}, {1, 0}, {1, 0.41F}, {1, 1}};
  for (int axis = 0; axis < 3; ++axis) {
    for (const float sign : {1.F, -1.F}) {
      const Vec3 out = sign * Vec3::Unit(axis);
      const Vec3 across = sign * Vec3::Unit((axis + 1) % 3);
      const Vec3 up = Vec3::Unit((axis + 2) % 3);
      for (const Vec2& v : stops) {
        for (const Vec2& u : stops) {
          const Vec3 normal = (out + u.y() * across + v.y() * up).normalized();
          const Vec3 corner = core.cwiseProduct(out + u.x() * across + v.x() * up);
          add_vertex(mesh, centre + corner + radius * normal, normal, colour);
        }
      }
      join_grid(mesh, stops.size(), stops.size());
    }
  }
}

void add_lathe(Mesh& mesh, std::span<const Vec2> profile, const Transform& transform, int sides, const Vec3& colour) {
  for (std::size_t i = 0; i < profile.size(); ++i) {
    const Vec2 before = profile[i] - profile[i > 0 ? i - 1 : i];
    const Vec2 after = profile[std::min(i + 1, profile.size() - 1)] - profile[i];
    Vec2 tangent = (before.normalized() + after.normalized()).normalized();
    if (tangent.isZero()) tangent = Vec2::UnitY();
    for (int side = 0; side <= sides; ++side) {
      const Vec2 out = facing(2 * kPi * static_cast<float>(side % sides) / static_cast<float>(sides));
      add_vertex(mesh, transform.to_world(at_height(out * profile[i].x(), profile[i].y())),
                 transform.rotation * at_height(out * tangent.y(), -tangent.x()), colour);
    }
  }
  join_grid(mesh, profile.size(), sides + 1);
}

void add_sphere(Mesh& mesh, const Vec3& centre, float radius, const Vec3& colour) {
  const int rows = radius > 0.05F ? 12 : 5;
  std::vector<Vec2> profile;
  for (int row = 0; row <= rows; ++row) {
    const float angle = kPi * static_cast<float>(row) / static_cast<float>(rows);
    profile.emplace_back(row == rows ? 0 : radius * std::sin(angle), -radius * std::cos(angle));
  }
  add_lathe(mesh, profile, {centre}, 2 * rows, colour);
}

void add_rod(Mesh& mesh, const Vec3& from, const Vec3& to, float radius, const Vec3& colour) {
  const std::array<Vec2, 2> profile = {Vec2(radius, 0), Vec2(radius, (to - from).norm())};
  add_along(mesh, profile, from, to, colour);
}

void add_arrow(Mesh& mesh, const Vec3& from, const Vec3& to, float radius, const Vec3& colour) {
  const float length = (to - from).norm();
  const float neck = std::max(length - 7 * radius, 0.F);
  const std::array<Vec2, 6> profile = {Vec2(radius, 0),        Vec2(radius, neck),     Vec2(radius, neck),
                                       Vec2(3 * radius, neck), Vec2(3 * radius, neck), Vec2(0, length)};
  add_along(mesh, profile, from, to, colour);
}

void add_ring(Mesh& mesh, const Vec3& centre, float inner, float outer, const Vec3& colour) {
  const std::array<Vec2, 2> profile = {Vec2(outer, 0), Vec2(inner, 0)};
  add_lathe(mesh, profile, {centre}, outer > 0.15F ? 48 : 16, colour);
}

}  // namespace understudy

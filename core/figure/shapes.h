#pragma once

#include <span>

#include "core/figure/mesh.h"

namespace understudy {

// Each of these adds one shape of one colour to a mesh.

/// Linear RGB from the sRGB value 0xRRGGBB.
[[nodiscard]] Vec3 rgb(std::uint32_t hex);

/// A cuboid whose edges are rounded by up to `radius`.
void add_cuboid(Mesh& mesh, const Vec3& centre, const Vec3& half, float radius, const Vec3& colour);

/// A profile of (radius, height) points, bottom first, turned about +Y. Repeat a point to make a crease.
void add_lathe(Mesh& mesh, std::span<const Vec2> profile, const Transform& transform, int sides, const Vec3& colour);

void add_sphere(Mesh& mesh, const Vec3& centre, float radius, const Vec3& colour);
void add_rod(Mesh& mesh, const Vec3& from, const Vec3& to, float radius, const Vec3& colour);
void add_arrow(Mesh& mesh, const Vec3& from, const Vec3& to, float radius, const Vec3& colour);

/// A flat ring that faces up.
void add_ring(Mesh& mesh, const Vec3& centre, float inner, float outer, const Vec3& colour);

}  // namespace understudy

#include "core/figure/prop_mesh.h"

#include <algorithm>

#include "core/figure/fittings.h"
#include "core/figure/shapes.h"

namespace understudy {
namespace {

constexpr std::uint32_t kDarkWood = 0x5b4331;
constexpr std::uint32_t kSteel = 0x9aa1a9;

void add_between(Mesh& mesh, const Vec3& low, const Vec3& high, float radius, std::uint32_t colour) {
  add_cuboid(mesh, (low + high) / 2, (high - low).cwiseAbs() / 2, radius, rgb(colour));
}

void add_legs(Mesh& mesh, const Vec3& low, const Vec3& high, float height) {
  const float half = std::min(0.03F, on_floor(high - low).minCoeff() / 6);
  for (const float x : {low.x() + 2 * half, high.x() - 2 * half}) {
    for (const float z : {low.z() + 2 * half, high.z() - 2 * half}) {
      add_cuboid(mesh, {x, height / 2, z}, {half, height / 2, half}, 0, rgb(kDarkWood));
    }
  }
}

Mesh sofa_mesh(const Prop& prop) {
  constexpr std::uint32_t kFrame = 0x3f7480;
  constexpr std::uint32_t kCushion = 0x518d99;
  const std::vector<Solid> parts = solids(prop);
  const Solid& back = parts[1];
  const Vec3 half = prop.size / 2;
  const float seat = prop.size.y();
  const float legs = std::min(0.07F, seat / 5);
  const float base = std::max(seat - 0.15F, seat / 2);
  const Vec3 rear = back.centre - back.half;
  const float top = 2 * back.half.y();
  Mesh mesh;
  add_legs(mesh, rear, {back.half.x(), 0, half.z()}, legs + 0.02F);
  add_between(mesh, {-half.x() - 0.02F, legs, -half.z() - 0.02F}, {half.x() + 0.02F, base, half.z()}, 0.02F, kFrame);
  add_between(mesh, {rear.x(), legs, rear.z()}, {-rear.x(), top - 0.06F, -half.z() - 0.06F}, 0.05F, kFrame);
  for (const Solid& arm : {parts[2], parts[3]}) {
    const Vec3 low = arm.centre - arm.half;
    add_between(mesh, {low.x(), legs, rear.z() + 0.01F}, arm.centre + arm.half, 0.06F, kFrame);
  }
  const int count = std::clamp(static_cast<int>(std::lround(prop.size.x() / 0.62F)), 1, 12);
  const float width = prop.size.x() / static_cast<float>(count);
  for (int i = 0; i < count; ++i) {
    const float left = -half.x() + width * static_cast<float>(i);
    add_between(mesh, {left, base - 0.01F, -half.z() - 0.03F}, {left + width, seat, half.z()}, 0.05F, kCushion);
    add_between(mesh, {left, seat - 0.03F, rear.z() + 0.03F}, {left + width, top, -half.z()}, 0.06F, kCushion);
  }
  return mesh;
}

Mesh bed_mesh(const Prop& prop) {
  const float x = prop.size.x() / 2;
  const float z = prop.size.z() / 2;
  const float top = prop.size.y();
  const float legs = 0.25F * top;
  const float frame = 0.58F * top;
  Mesh mesh;
  add_legs(mesh, {-x, 0, -z}, {x, 0, z}, legs);
  add_between(mesh, {-x, legs, -z}, {x, frame, z}, 0.012F, 0x94704f);
  add_between(mesh, {-x, 0, -z - 0.03F}, {x, top + 0.3F, -z}, 0.012F, 0x94704f);
  add_between(mesh, {-0.98F * x, 0.9F * frame, -z}, {0.98F * x, 0.985F * top, 0.98F * z}, 0.05F, 0xe9e6df);
  add_between(mesh, {-1.01F * x, 0.9F * frame, -0.4F * z}, {1.01F * x, top, 1.005F * z}, 0.05F, 0x6478b0);
  add_between(mesh, {-0.65F * x, top - 0.05F, -0.95F * z}, {0.65F * x, top + 0.05F, -0.58F * z}, 0.05F, 0xf6f4ef);
  return mesh;
}

void add_drum(Mesh& mesh, float radius, float bottom, float top, float bevel, std::uint32_t colour) {
  bevel = std::min({bevel, radius / 2, (top - bottom) / 2});
  const float cut = 0.3F * bevel;
  const std::array<Vec2, 8> profile = {Vec2(0, bottom),
                                       Vec2(radius - bevel, bottom),
                                       Vec2(radius - cut, bottom + cut),
                                       Vec2(radius, bottom + bevel),
                                       Vec2(radius, top - bevel),
                                       Vec2(radius - cut, top - cut),
                                       Vec2(radius - bevel, top),
                                       Vec2(0, top)};
  add_lathe(mesh, profile, {}, 24, rgb(colour));
}

Mesh bag_mesh(const Prop& prop) {
  constexpr std::uint32_t kTrim = 0x2e2f35;
  const Solid body = solids(prop).front();
  const float radius = body.half.x();
  const float length = 2 * body.half.y();
  const float bottom = body.centre.y() - body.half.y();
  const float top = bottom + length;
  Mesh mesh;
  add_drum(mesh, 0.985F * radius, bottom + 0.01F * length, top - 0.01F * length, 0.05F, 0xc23b35);
  add_drum(mesh, radius, bottom, bottom + 0.16F * length, prop.hanging ? 0.05F : 0.015F, kTrim);
  add_drum(mesh, radius, top - 0.09F * length, top, 0.04F, kTrim);
  add_drum(mesh, radius, top - 0.32F * length, top - 0.29F * length, 0.004F, 0xece8e0);
  if (prop.hanging) {
    const Vec3 swivel(0, top + kHangingChain / 2, 0);
    const Vec3 hook(0, top + kHangingChain, 0);
    for (const float angle : {45.F, 135.F, 225.F, 315.F}) {
      add_rod(mesh, at_height(0.8F * radius * facing(radians(angle)), top - 0.01F), swivel, 0.006F, rgb(kSteel));
    }
    add_rod(mesh, swivel, hook, 0.009F, rgb(kSteel));
    add_sphere(mesh, swivel, 0.022F, rgb(kSteel));
    add_sphere(mesh, hook, 0.04F, rgb(kTrim));
  }
  return mesh;
}

Mesh carton_mesh(const Prop& prop) {
  const Vec3 half = prop.size / 2;
  const float skin = std::min(0.001F, half.minCoeff() / 10);
  const Vec3 inner = half - Vec3::Constant(skin);
  Mesh mesh;
  add_cuboid(mesh, {0, half.y(), 0}, inner, 0.006F, rgb(0xc0935f));
  const float tape = std::min(0.028F, half.z() / 4);
  add_between(mesh, {-half.x(), 1.4F * half.y(), -tape}, {half.x(), prop.size.y(), tape}, 0, 0xe3cda0);
  add_between(mesh, {0.2F * half.x(), 0.35F * half.y(), -half.z()}, {0.75F * half.x(), 0.85F * half.y(), half.z()}, 0,
              0xf1eee6);
  return mesh;
}

/// A block collides as a solid, so it is drawn as one: a wall if it is tall, else a cabinet with a wooden top.
Mesh block_mesh(const Prop& prop) {
  const Vec3 half = prop.size / 2;
  const float top = prop.size.y();
  const float inset = std::min(0.015F, on_floor(half).minCoeff() / 8);
  const Vec3 in(half.x() - inset, 0, half.z() - inset);
  const Vec3 out(half.x(), 0, half.z());
  const Vec3 up = Vec3::UnitY();
  Mesh mesh;
  if (top > 1.3F) {
    add_between(mesh, -in, in + top * up, 0.008F, 0xb9b7b2);
    add_between(mesh, -out, out + 0.1F * up, 0.004F, 0x6d6f75);
  } else {
    const float slab = std::min(0.04F, top / 4);
    add_between(mesh, -0.92F * in, 0.92F * in + slab * up, 0, 0x33343a);
    add_between(mesh, -in + slab * up, in + (top - slab / 2) * up, 0.006F, 0xc9c6bf);
    add_between(mesh, -out + (top - slab) * up, out + top * up, 0.008F, 0xa97f55);
  }
  return mesh;
}

/// Drawn just as it collides: the first part in one colour, and the rest in another.
Mesh parts_mesh(const Prop& prop, std::uint32_t first, std::uint32_t rest) {
  Mesh mesh;
  for (const Solid& part : solids(prop))
    add_cuboid(mesh, part.centre, part.half, 0.006F, rgb(mesh.positions.empty() ? first : rest));
  return mesh;
}

Mesh stairs_mesh(const Prop& prop) {
  Mesh mesh;
  for (const Solid& part : solids(prop)) {
    const Vec3 high = part.centre + part.half;
    const Vec3 low = part.centre - part.half;
    const float under = high.y() - std::min(0.03F, part.half.y());
    add_between(mesh, low, at_height(on_floor(high), under), 0, 0xc9c6bf);
    add_between(mesh, at_height(on_floor(low), under), high, 0.004F, 0xa97f55);
  }
  return mesh;
}

Mesh ball_mesh(const Prop& prop) {
  const float radius = prop.size.x() / 2;
  Mesh mesh;
  add_sphere(mesh, {0, radius, 0}, radius, rgb(0xe2762d));
  for (std::size_t i = 0; i < mesh.colours.size(); ++i) {
    if (std::abs(mesh.normals[i].y()) < 0.3F) mesh.colours[i] = rgb(0xf3efe6);
  }
  return mesh;
}

/// Faceted, because a model's own smoothing is not kept.
Mesh model_mesh(const Prop& prop) {
  Mesh mesh;
  for (const std::array<int, 3>& triangle : prop.mesh->triangles) {
    const auto first = static_cast<std::uint32_t>(mesh.positions.size());
    for (const int corner : triangle) mesh.positions.emplace_back(prop.mesh->vertices[corner].cwiseProduct(prop.size));
    mesh.triangles.push_back({first, first + 1, first + 2});
  }
  mesh.colours.assign(mesh.positions.size(), rgb(0xa9b39f));
  compute_normals(mesh);
  return mesh;
}

}  // namespace

Mesh prop_mesh(const Prop& prop) {
  switch (prop.type) {
    case PropType::Sofa:
      return sofa_mesh(prop);
    case PropType::Bed:
      return bed_mesh(prop);
    case PropType::Bag:
      return bag_mesh(prop);
    case PropType::Box:
      return carton_mesh(prop);
    case PropType::Ball:
      return ball_mesh(prop);
    case PropType::Chair:
      return parts_mesh(prop, 0xb5654a, 0x94704f);
    case PropType::Table:
      return parts_mesh(prop, 0xa97f55, kDarkWood);
    case PropType::Stairs:
      return stairs_mesh(prop);
    case PropType::Wall:
      return wall_mesh(prop);
    case PropType::Door:
      return door_mesh(prop);
    case PropType::Item:
      return prop.mesh ? model_mesh(prop) : item_mesh(prop);
    case PropType::Mesh:
      if (prop.mesh) return model_mesh(prop);
      break;
    case PropType::Block:
    case PropType::Person:
      break;
  }
  return block_mesh(prop);
}

}  // namespace understudy

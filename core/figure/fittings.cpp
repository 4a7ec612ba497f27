#include "core/figure/fittings.h"

#include <algorithm>

#include "core/figure/shapes.h"
#include "core/scene/doorway.h"

namespace understudy {
namespace {

constexpr std::uint32_t kBrass = 0xc9a24a;

/// Draws in shares of a size: x and z from -0.5 to 0.5, and y from 0 to 1.
class Modeller {
 public:
  explicit Modeller(Vec3 size) : size_(std::move(size)) {}

  void slab(const Vec3& low, const Vec3& high, float radius, std::uint32_t colour) {
    add_cuboid(mesh, (low + high).cwiseProduct(size_) / 2, (high - low).cwiseProduct(size_) / 2, radius, rgb(colour));
  }
  /// Radii are shares of the narrower side's half.
  void turned(std::vector<Vec2> profile, std::uint32_t colour) {
    for (Vec2& point : profile) point = point.cwiseProduct(Vec2(on_floor(size_).minCoeff() / 2, size_.y()));
    add_lathe(mesh, profile, {}, 24, rgb(colour));
  }

  Mesh mesh;

 private:
  Vec3 size_;
};

void model_cup(Modeller& cup, const Vec3& size) {
  constexpr std::uint32_t kGlaze = 0xd8503c;
  constexpr int kBends = 8;
  cup.turned({{0, 0}, {0.8F, 0}, {0.8F, 0}, {0.93F, 0.1F}, {1, 0.5F}, {1, 1}, {1, 1}, {0.9F, 1}}, kGlaze);
  cup.turned({{0.9F, 1}, {0.9F, 0.72F}}, 0xf3efe6);
  cup.turned({{0.9F, 0.72F}, {0, 0.72F}}, 0x3a2418);
  const float radius = on_floor(size).minCoeff() / 2;
  const auto handle = [&](int i) {
    const float angle = kPi * static_cast<float>(i) / kBends;
    return Vec3(radius * (0.95F + 0.65F * std::sin(angle)), size.y() * (0.55F + 0.27F * std::cos(angle)), 0);
  };
  for (int i = 0; i < kBends; ++i) add_rod(cup.mesh, handle(i), handle(i + 1), radius / 7, rgb(kGlaze));
}

void model_bottle(Modeller& bottle) {
  bottle.turned({{0, 0},
                 {0.85F, 0},
                 {0.98F, 0.03F},
                 {0.98F, 0.55F},
                 {0.85F, 0.64F},
                 {0.42F, 0.76F},
                 {0.34F, 0.96F},
                 {0.42F, 0.96F},
                 {0.42F, 1},
                 {0.42F, 1},
                 {0, 1}},
                0x2f7a4a);
  bottle.turned({{1, 0.18F}, {1, 0.46F}}, 0xf1e9d2);
}

void model_phone(Modeller& phone) {
  phone.slab({-0.5F, 0.05F, -0.5F}, {0.5F, 0.95F, 0.5F}, 0.005F, 0x24262c);
  // The hand comes from above, so the screen is underneath.
  phone.slab({-0.44F, 0, -0.45F}, {0.44F, 0.5F, 0.45F}, 0, 0x6fa8dc);
  phone.slab({0.08F, 0.5F, 0.28F}, {0.38F, 1, 0.43F}, 0.002F, 0x0c0d10);
}

void model_book(Modeller& book) {
  constexpr std::uint32_t kCloth = 0x2d4f8a;
  book.slab({-0.47F, 0.1F, -0.48F}, {0.47F, 0.9F, 0.48F}, 0, 0xf3efe2);
  book.slab({-0.5F, 0, -0.5F}, {0.5F, 0.12F, 0.5F}, 0.001F, kCloth);
  book.slab({-0.5F, 0.88F, -0.5F}, {0.5F, 1, 0.5F}, 0.001F, kCloth);
  book.slab({0.45F, 0, -0.5F}, {0.5F, 1, 0.5F}, 0.003F, kCloth);
}

void model_sword(Modeller& sword, const Vec3& size) {
  sword.slab({-0.16F, 0, -0.5F}, {0.16F, 1, -0.46F}, 0.015F, kBrass);
  sword.slab({-0.11F, 0.12F, -0.47F}, {0.11F, 0.88F, -0.32F}, 0.012F, 0x4a2f22);
  sword.slab({-0.5F, 0.15F, -0.325F}, {0.5F, 0.85F, -0.3F}, 0.008F, kBrass);
  // The blade is turned with four sides, and flattened.
  const std::array<Vec2, 4> profile = {Vec2(0.19F, -0.3F), Vec2(0.14F, 0.41F), Vec2(0.14F, 0.41F), Vec2(0, 0.5F)};
  Mesh blade;
  add_lathe(blade, profile, {Vec3::Zero(), from_rotation_vector({kPi / 2, 0, 0})}, 4, rgb(0xc4cad1));
  for (Vec3& point : blade.positions) point = (point + Vec3(0, 0.5F, 0)).cwiseProduct(size);
  compute_normals(blade);
  append(sword.mesh, blade);
}

}  // namespace

Mesh wall_mesh(const Prop& wall) {
  constexpr float kSkirting = 0.1F;  // Metres.
  const Vec3 half = wall.size / 2;
  const float proud = std::min(0.008F, half.z() / 4);
  Mesh mesh;
  add_cuboid(mesh, {0, half.y(), 0}, half - Vec3(0, 0, proud), 0, rgb(0xd5d0c6));
  const float board = std::min(kSkirting, half.y()) / 2;
  // A lintel has none.
  if (wall.position.y() < 1) add_cuboid(mesh, {0, board, 0}, {half.x() + 1e-3F, board, half.z()}, 0, rgb(0xf1eee6));
  return mesh;
}

Mesh door_mesh(const Prop& door) {
  constexpr float kLever = 0.1F;  // Metres.
  Modeller leaf(door.size);
  leaf.slab({-0.5F, 0, -0.42F}, {0.5F, 1, 0.42F}, 0.003F, 0x94683f);
  leaf.slab({-0.32F, 0.09F, -0.5F}, {0.32F, 0.42F, 0.5F}, 0.006F, 0xa97b4d);
  leaf.slab({-0.32F, 0.57F, -0.5F}, {0.32F, 0.93F, 0.5F}, 0.006F, 0xa97b4d);
  for (const float face : {-1.F, 1.F}) {
    const Vec3 middle = handle_of(door, face);
    const Vec3 half(std::copysign(std::min(kLever, door.size.x() / 4) / 2, middle.x()), 0, 0);
    const Vec3 pivot = middle + half;
    add_rod(leaf.mesh, {pivot.x(), pivot.y(), 0}, {pivot.x(), pivot.y(), face * (door.size.z() / 2 + 0.004F)}, 0.026F,
            rgb(kBrass));
    add_rod(leaf.mesh, {pivot.x(), pivot.y(), 0}, pivot, 0.009F, rgb(kBrass));
    add_cuboid(leaf.mesh, middle, half.cwiseAbs() + Vec3::Constant(0.01F), 0.009F, rgb(kBrass));
  }
  return leaf.mesh;
}

Mesh item_mesh(const Prop& item) {
  Modeller model(item.size);
  switch (item.shape) {
    case ItemShape::Cup:
      model_cup(model, item.size);
      break;
    case ItemShape::Bottle:
      model_bottle(model);
      break;
    case ItemShape::Phone:
      model_phone(model);
      break;
    case ItemShape::Book:
      model_book(model);
      break;
    case ItemShape::Sword:
      model_sword(model, item.size);
      break;
    case ItemShape::Plain:
      model.slab({-0.5F, 0, -0.5F}, {0.5F, 1, 0.5F}, item.size.minCoeff() / 6, 0xd9a441);
      break;
  }
  return model.mesh;
}

}  // namespace understudy

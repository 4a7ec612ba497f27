#include "core/scene/prop.h"

#include <algorithm>

namespace understudy {
namespace {

constexpr std::array<std::string_view, 14> kTypeNames = {"sofa",  "bed",   "bag",    "box",  "block", "mesh", "ball",
                                                         "chair", "table", "stairs", "wall", "door",  "item", "person"};

std::vector<Solid> sofa_solids(const Vec3& seat) {
  constexpr float kThickness = 0.18F;
  constexpr float kBackRise = 0.42F;
  constexpr float kArmRise = 0.18F;
  const Vec3 half = seat / 2;
  const float back = (seat.y() + kBackRise) / 2;
  const float arm = (seat.y() + kArmRise) / 2;
  const float side = half.x() + kThickness / 2;
  return {{Solid::Shape::Cuboid, {0, half.y(), 0}, half},
          {Solid::Shape::Cuboid, {0, back, -half.z() - kThickness / 2}, {half.x() + kThickness, back, kThickness / 2}},
          {Solid::Shape::Cuboid, {side, arm, 0}, {kThickness / 2, arm, half.z()}},
          {Solid::Shape::Cuboid, {-side, arm, 0}, {kThickness / 2, arm, half.z()}}};
}

/// A slab on four legs.
std::vector<Solid> legged_solids(const Vec3& size) {
  const Vec3 half = size / 2;
  const float slab = std::min(0.025F, half.y() / 4);  // Half its thickness.
  const float leg = std::min(0.025F, on_floor(half).minCoeff() / 8);
  std::vector<Solid> parts = {{Solid::Shape::Cuboid, {0, size.y() - slab, 0}, {half.x(), slab, half.z()}}};
  for (const float x : {2 * leg - half.x(), half.x() - 2 * leg}) {
    for (const float z : {2 * leg - half.z(), half.z() - 2 * leg})
      parts.push_back({Solid::Shape::Cuboid, {x, half.y() - slab, z}, {leg, half.y() - slab, leg}});
  }
  return parts;
}

std::vector<Solid> chair_solids(const Vec3& seat) {
  const Vec3 back(seat.x() / 2, 0.24F, 0.02F);
  std::vector<Solid> parts = legged_solids(seat);
  parts.push_back({Solid::Shape::Cuboid, {0, seat.y() + back.y() - 0.05F, -seat.z() / 2 - back.z()}, back});
  return parts;
}

std::vector<Solid> stairs_solids(const Prop& prop) {
  const int treads = treads_of(prop);
  const Vec3 tread = prop.size / static_cast<float>(treads);
  std::vector<Solid> parts;
  parts.reserve(treads);
  for (int i = 0; i < treads; ++i) {
    const Vec3 half(prop.size.x() / 2, tread.y() * static_cast<float>(i + 1) / 2, tread.z() / 2);
    parts.push_back(
        {Solid::Shape::Cuboid, {0, half.y(), tread.z() * (static_cast<float>(i) + 0.5F) - prop.size.z() / 2}, half});
  }
  return parts;
}

}  // namespace

Prop default_prop(PropType type) {
  Prop prop;
  prop.name = prop_type_name(type);
  prop.type = type;
  switch (type) {
    case PropType::Sofa:
      prop.size = {1.8F, 0.42F, 0.55F};
      break;
    case PropType::Bed:
      prop.size = {1, 0.45F, 2};
      break;
    case PropType::Bag:
      prop.size = {0.4F, 1.7F, 0.4F};
      prop.mass = 10;
      break;
    case PropType::Box:
      prop.size = {0.4F, 0.3F, 0.3F};
      prop.mass = 1;
      break;
    case PropType::Block:
      prop.size = {0.8F, 0.6F, 0.6F};
      break;
    case PropType::Ball:
      prop.size = Vec3::Constant(0.24F);
      prop.mass = 3;
      break;
    case PropType::Chair:
      prop.size = {0.5F, 0.45F, 0.48F};
      break;
    case PropType::Table:
      prop.size = {1.4F, 0.74F, 0.8F};
      break;
    case PropType::Stairs:
      prop.size = {1.2F, 0.9F, 1.5F};
      break;
    case PropType::Wall:
      prop.size = {4, 2.4F, 0.12F};
      break;
    case PropType::Door:
      prop.size = {0.9F, 2.05F, 0.04F};
      prop.mass = 18;
      break;
    case PropType::Item:
      prop.size = {0.08F, 0.11F, 0.08F};
      prop.mass = 0.3F;
      break;
    case PropType::Person:
      prop.size = {0.5F, 1.75F, 0.5F};
      break;
    case PropType::Mesh:
      break;
  }
  return prop;
}

Prop default_item(ItemShape shape) {
  // Metres and kilograms. Flat things lie, and a sword's point is at its +Z.
  constexpr std::array<std::array<float, 4>, kItemShapeNames.size()> kMeasures = {{{0.08F, 0.11F, 0.08F, 0.3F},
                                                                                   {0.08F, 0.11F, 0.08F, 0.3F},
                                                                                   {0.072F, 0.012F, 0.15F, 0.18F},
                                                                                   {0.07F, 0.25F, 0.07F, 0.6F},
                                                                                   {0.15F, 0.03F, 0.22F, 0.45F},
                                                                                   {0.14F, 0.035F, 0.95F, 1.1F}}};
  const auto index = static_cast<std::size_t>(shape);
  Prop item = default_prop(PropType::Item);
  if (shape != ItemShape::Plain) item.name = kItemShapeNames[index];
  item.shape = shape;
  item.size = Vec3(kMeasures[index].data());
  item.mass = kMeasures[index].back();
  return item;
}

std::string_view prop_type_name(PropType type) { return kTypeNames[static_cast<std::size_t>(type)]; }

std::optional<PropType> find_prop_type(std::string_view name) {
  const auto* found = std::ranges::find(kTypeNames, name);
  if (found - kTypeNames.begin() > static_cast<int>(kLastPropType)) return std::nullopt;
  return static_cast<PropType>(found - kTypeNames.begin());
}

bool is_free(const Prop& prop) {
  return prop.type == PropType::Bag || prop.type == PropType::Box || prop.type == PropType::Ball ||
         prop.type >= PropType::Door;
}

int treads_of(const Prop& stairs) {
  constexpr float kUsualRise = 0.18F;  // Metres.
  const int treads = stairs.steps > 0 ? stairs.steps : static_cast<int>(std::lround(stairs.size.y() / kUsualRise));
  return std::clamp(treads, 1, kMostTreads);
}

std::vector<Solid> solids(const Prop& prop) {
  const Vec3 half = prop.size / 2;
  if (prop.type == PropType::Sofa) return sofa_solids(prop.size);
  if (prop.type == PropType::Chair) return chair_solids(prop.size);
  if (prop.type == PropType::Table) return legged_solids(prop.size);
  if (prop.type == PropType::Stairs) return stairs_solids(prop);
  if (prop.type == PropType::Ball) return {{Solid::Shape::Sphere, {0, half.x(), 0}, Vec3::Constant(half.x())}};
  if (prop.type == PropType::Bag || prop.type == PropType::Person) {
    const float gap = prop.hanging ? std::min(kHangingClearance, half.y()) : 0;
    return {{Solid::Shape::Cylinder, {0, half.y() + gap / 2, 0}, {half.x(), half.y() - gap / 2, half.x()}}};
  }
  return {{Solid::Shape::Cuboid, {0, half.y(), 0}, half}};
}

}  // namespace understudy

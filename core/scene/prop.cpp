#include "core/scene/prop.h"

#include <algorithm>

namespace understudy {
namespace {

constexpr std::array<std::string_view, 7> kTypeNames = {"sofa", "bed", "bag", "box", "block", "mesh", "ball"};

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
    case PropType::Mesh:
      break;
  }
  return prop;
}

std::string_view prop_type_name(PropType type) { return kTypeNames[static_cast<std::size_t>(type)]; }

std::optional<PropType> find_prop_type(std::string_view name) {
  const auto* found = std::ranges::find(kTypeNames, name);
  if (found == kTypeNames.end()) return std::nullopt;
  return static_cast<PropType>(found - kTypeNames.begin());
}

bool is_free(const Prop& prop) {
  return prop.type == PropType::Bag || prop.type == PropType::Box || prop.type == PropType::Ball;
}

std::vector<Solid> solids(const Prop& prop) {
  const Vec3 half = prop.size / 2;
  if (prop.type == PropType::Sofa) return sofa_solids(prop.size);
  if (prop.type == PropType::Ball) return {{Solid::Shape::Sphere, {0, half.x(), 0}, Vec3::Constant(half.x())}};
  if (prop.type == PropType::Bag) {
    const float gap = prop.hanging ? std::min(kHangingClearance, half.y()) : 0;
    return {{Solid::Shape::Cylinder, {0, half.y() + gap / 2, 0}, {half.x(), half.y() - gap / 2, half.x()}}};
  }
  return {{Solid::Shape::Cuboid, {0, half.y(), 0}, half}};
}

}  // namespace understudy

#include "core/scene/item_grip.h"

#include <algorithm>

namespace understudy {

bool stands_upright(const Prop& item) {
  if (item.shape != ItemShape::Plain) return item.shape == ItemShape::Cup || item.shape == ItemShape::Bottle;
  return item.size.y() >= std::max(0.06F, 0.8F * on_floor(item.size).maxCoeff());
}

Vec3 grip_point(const Prop& item) {
  constexpr float kHandsWidth = 0.07F;  // Metres.
  constexpr float kHilt = 0.39F;        // Of a sword's length, from its middle.
  const float height = item.size.y();
  if (stands_upright(item)) return {0, std::max(0.45F * height, std::min(kHandsWidth, 0.65F * height)), 0};
  return {0, height / 2, item.shape == ItemShape::Sword ? -kHilt * item.size.z() : 0};
}

Quat settled_in_hand(const Prop& item, bool left, const Quat& present) {
  constexpr float kLong = 0.3F;  // Metres: such a thing lies across the palm, and a shorter one along it.
  // The fingers are along X, the thumb is at +Z, and the palm faces -Y.
  const float side = left ? 1 : -1;
  if (stands_upright(item))
    return (rotation_between(present * Vec3::UnitY(), yaw(-side * kUprightPitch) * Vec3::UnitZ()) * present)
        .normalized();
  const bool sword = item.shape == ItemShape::Sword;
  const float slant = side * radians(sword || item.size.maxCoeff() > kLong ? 35 : 65);
  const Quat usual = yaw(slant + (!sword && item.size.x() > item.size.z() ? kPi / 2 : 0));
  const Quat over(0, 0, 0, 1);
  std::vector<Quat> ways = {usual, usual * over};
  if (!sword) ways.insert(ways.end(), {usual * yaw(kPi), usual * yaw(kPi) * over});
  return *std::ranges::max_element(ways, {}, [&present](const Quat& way) { return std::abs(way.dot(present)); });
}

Vec3 grip_from_palm(const Prop& item, const Quat& rotation) {
  constexpr float kPalm = 0.02F;  // Metres from the middle of a hand to its skin.
  const Vec3 normal = (rotation.conjugate() * Vec3::UnitY()).cwiseAbs();
  const bool round = item.shape == ItemShape::Cup || item.shape == ItemShape::Bottle;
  const float across = round                  ? item.size.x()
                       : stands_upright(item) ? normal.x() * item.size.x() + normal.z() * item.size.z()
                                              : item.size.y();
  return {0, -kPalm - across / 2, 0};
}

}  // namespace understudy

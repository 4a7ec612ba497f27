#include "core/scene/doorway.h"

#include <algorithm>

namespace understudy {

Vec3 handle_of(const Prop& door, float face) {
  constexpr float kHeight = 1.05F;  // Metres.
  constexpr float kFromEdge = 0.1F;
  constexpr float kProud = 0.055F;
  const float out = std::max(door.size.x() / 2 - kFromEdge, door.size.x() / 4);
  return {door.hinged_right ? out : -out, std::min(kHeight, 0.85F * door.size.y()),
          face * (door.size.z() / 2 + kProud)};
}

Doorway::Doorway(const PlacedProp& door)
    : across_(facing(door.prop.heading + (door.prop.hinged_right ? kPi : -kPi) / 2)),
      inward_(facing(door.prop.heading)),
      size_(door.prop.size),
      handle_(handle_of(door.prop, 1)),
      floor_(door.prop.position.y()),
      width_(size_.x()) {
  hinge_ = on_floor(door.prop.position) - width_ / 2 * across_ + size_.z() / 2 * inward_;
  const Vec2 normal = on_floor(door.transform.rotation * Vec3::UnitZ());
  swing_ = std::atan2(-normal.dot(across_), normal.dot(inward_));
}

Vec3 Doorway::handle(float swing, float face) const {
  return at_height(hinge_ + (width_ / 2 + std::abs(handle_.x())) * along(swing) +
                       (face * handle_.z() - size_.z() / 2) * front(swing),
                   floor_ + handle_.y());
}

float Doorway::distance(const Vec2& point, float swing) const {
  return (point - hinge_ - std::clamp((point - hinge_).dot(along(swing)), 0.F, width_) * along(swing)).norm();
}

std::array<Footprint, 2> Doorway::jambs() const {
  static constexpr float kPost = 0.03F;  // Metres.
  const auto post = [this](float across) {
    return Footprint{at(across, -size_.z() / 2), across_, Vec2::Constant(kPost), 0, floor_, floor_ + size_.y()};
  };
  return {post(-kPost), post(width_ + kPost)};
}

std::optional<float> Doorway::crossing(std::span<const Vec2> route, float from) const {
  float length = 0;
  for (std::size_t i = 1; i < route.size(); ++i) {
    const Vec2 before = local(route[i - 1]);
    const Vec2 after = local(route[i]);
    const float leg = (after - before).norm();
    if ((before.y() < 0) != (after.y() < 0)) {
      const float share = before.y() / (before.y() - after.y());
      const float across = std::lerp(before.x(), after.x(), share);
      if (across > 0 && across < width_ && length + share * leg >= from) return length + share * leg;
    }
    length += leg;
  }
  return std::nullopt;
}

}  // namespace understudy

#pragma once

#include "core/scene/distance.h"

namespace understudy {

inline constexpr float kPassableSwing = radians(62);  ///< A door that is less open than this has to be opened.

/// The middle of the handle on a door's +Z face (1) or its -Z face (-1), in its own frame.
[[nodiscard]] Vec3 handle_of(const Prop& door, float face);

/// A door and the opening that it shuts, seen from above. Swings are radians from shut. World space, metres.
class Doorway {
 public:
  explicit Doorway(const PlacedProp& door);

  [[nodiscard]] float width() const { return width_; }
  [[nodiscard]] float swing() const { return swing_; }
  [[nodiscard]] bool passable() const { return swing_ >= kPassableSwing; }
  /// From the hinge along the leaf.
  [[nodiscard]] Vec2 along(float swing) const { return std::cos(swing) * across_ + std::sin(swing) * inward_; }
  /// Out of the face that leads as it opens.
  [[nodiscard]] Vec2 front(float swing) const { return along(swing + kPi / 2); }
  /// The point that is `across` from the hinge toward the latch, and `inward` to the side that the door opens to.
  [[nodiscard]] Vec2 at(float across, float inward) const { return hinge_ + across * across_ + inward * inward_; }
  /// The reverse.
  [[nodiscard]] Vec2 local(const Vec2& point) const {
    return {(point - hinge_).dot(across_), (point - hinge_).dot(inward_)};
  }
  [[nodiscard]] Vec3 handle(float swing, float face) const;
  /// From a point to the leaf.
  [[nodiscard]] float distance(const Vec2& point, float swing) const;
  /// What is in a walker's way while it is shut, if it may be opened: its two edges.
  [[nodiscard]] std::array<Footprint, 2> jambs() const;
  /// How far along a route that first passes through the opening, beyond `from`.
  [[nodiscard]] std::optional<float> crossing(std::span<const Vec2> route, float from) const;

 private:
  Vec2 hinge_;
  Vec2 across_;
  Vec2 inward_;
  Vec3 size_;
  Vec3 handle_;
  float floor_;
  float width_;
  float swing_;
};

}  // namespace understudy

#pragma once

#include <vector>

#include "core/figure/character.h"

namespace understudy {

/// The shape of the default body in its T-pose: a smooth union of bones and muscles, mirrored in x = 0.
class Physique {
 public:
  /// A tapered capsule, or an ellipsoid if its ends coincide.
  struct Part {
    Vec3 from;
    Vec3 to;
    Vec3 radii;   ///< At `from`, along each world axis. Metres.
    float taper;  ///< The size at `to` over the size at `from`.
    float blend;  ///< How far it melts into the parts before it. Metres.
  };

  Physique();

  /// Close to the distance from the skin, negative inside. Metres.
  [[nodiscard]] float distance(const Vec3& point) const;

  /// The same body with only the parts that shape the skin within `radius` of `centre`.
  [[nodiscard]] Physique around(const Vec3& centre, float radius) const;

 private:
  explicit Physique(std::vector<Part> parts) : parts_(std::move(parts)) {}

  std::vector<Part> parts_;
};

/// The three knuckles and the tip of one of the left hand's fingers, counted from the thumb.
[[nodiscard]] std::array<Vec3, 4> finger_points(int finger);

/// The bones that move a point of the default body's skin.
[[nodiscard]] Influence skin_influence(const Vec3& point);

}  // namespace understudy

#pragma once

#include <optional>

#include "core/take/take.h"

namespace understudy {

struct Ray {
  Vec3 origin;
  Vec3 direction;  ///< Unit length.

  [[nodiscard]] Vec3 at(float distance) const { return origin + distance * direction; }
  /// Where it meets the plane through `point`, if that lies ahead.
  [[nodiscard]] std::optional<Vec3> meet(const Vec3& point, const Vec3& normal) const;
};

/// A camera that orbits a point. Screen points are in half-heights of the picture from its middle, y up.
struct Camera {
  static constexpr float kFieldOfView = radians(32);  ///< Unless a lens is chosen.

  Vec3 focus{0, 0.9F, 0};
  float bearing = radians(25);         ///< Where it stands, seen from the focus, as a heading.
  float elevation = radians(15);       ///< Above the horizontal.
  float distance = 5.5F;               ///< Metres.
  float field_of_view = kFieldOfView;  ///< Vertical.

  [[nodiscard]] Quat rotation() const;  ///< It looks down its own -Z.
  [[nodiscard]] Vec3 eye() const;
  [[nodiscard]] Ray ray(const Vec2& screen) const;
  /// Nothing for a point behind the camera.
  [[nodiscard]] std::optional<Vec2> project(const Vec3& point) const;

  void orbit(float turn, float rise);
  /// Slides so that what lies at the focus moves by `screen`.
  void pan(const Vec2& screen);
  void zoom(float factor);
  /// Eases the focus toward a point on the floor over `seconds`.
  void follow(const Vec2& point, float seconds);
};

/// What a saved camera sees at a moment of a take, in a picture that is `aspect` times as wide as it is high.
[[nodiscard]] Camera view_through(const SceneCamera& saved, const Take& take, double seconds, float aspect);

/// The inverse: a saved camera, with no name, that has this view at that moment of the motion that it may follow.
[[nodiscard]] SceneCamera saved_view(const Camera& camera, bool follow, const Motion& motion, double seconds,
                                     float aspect);

}  // namespace understudy

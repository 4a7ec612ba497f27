#pragma once

#include <Eigen/Geometry>
#include <cmath>
#include <numbers>

namespace understudy {

using Vec2 = Eigen::Vector2f;  ///< On the floor: world x and z.
using Vec3 = Eigen::Vector3f;
using Mat3 = Eigen::Matrix3f;
using Quat = Eigen::Quaternionf;

inline constexpr float kPi = std::numbers::pi_v<float>;

constexpr float radians(float angle) { return angle * kPi / 180; }
constexpr float degrees(float angle) { return angle * 180 / kPi; }

/// The same angle in [-pi, pi].
inline float wrapped(float angle) { return std::abs(angle) <= kPi ? angle : std::remainder(angle, 2 * kPi); }

/// The rotation about +Y that turns +Z to `heading` (radians).
inline Quat yaw(float heading) { return {std::cos(heading / 2), 0, std::sin(heading / 2), 0}; }

inline Vec2 on_floor(const Vec3& point) { return {point.x(), point.z()}; }
inline Vec3 at_height(const Vec2& point, float height) { return {point.x(), height, point.y()}; }
inline Vec2 facing(float heading) { return {std::sin(heading), std::cos(heading)}; }
inline float heading_of(const Vec2& direction) { return std::atan2(direction.x(), direction.y()); }

/// Rises from 0 to 1 with level ends as `t` goes from 0 to 1.
constexpr float smoothstep(float t) { return t <= 0 ? 0 : t >= 1 ? 1 : t * t * (3 - 2 * t); }

/// Axis times angle, the short way round.
inline Vec3 rotation_vector(const Quat& q) {
  const float square = q.vec().squaredNorm();
  // Most turns are small, and there the series is as exact as a float, and much quicker.
  if (constexpr float kSmallTangent = 0.25F; square < kSmallTangent * kSmallTangent * q.w() * q.w()) {
    const float gain = 1 / q.w();
    const float t = square * gain * gain;
    return q.vec() * (2 * gain * (1 - t * (1.F / 3 - t * (1.F / 5 - t * (1.F / 7 - t * (1.F / 9))))));
  }
  const float sine = std::sqrt(square);
  return q.vec() * ((q.w() < 0 ? -2.F : 2.F) * std::atan2(sine, std::abs(q.w())) / std::max(sine, 1e-4F));
}

inline Quat from_rotation_vector(const Vec3& v) {
  if (const float t = v.squaredNorm() / 4; t < 0.16F) {  // Likewise.
    const Vec3 part = v * (0.5F - t * (1.F / 12 - t * (1.F / 240 - t * (1.F / 10080))));
    return {1 - t * (0.5F - t * (1.F / 24 - t * (1.F / 720))), part.x(), part.y(), part.z()};
  }
  const float angle = v.norm();
  const Vec3 part = v * (std::sin(angle / 2) / angle);
  return {std::cos(angle / 2), part.x(), part.y(), part.z()};
}

/// `a` at weight 0, `b` at weight 1, at an even speed and the short way round.
inline Quat blend(const Quat& a, const Quat& b, float weight) {
  return a * from_rotation_vector(weight * rotation_vector(a.conjugate() * b));
}

/// The shortest rotation that turns direction `from` into direction `to`.
[[nodiscard]] Quat rotation_between(const Vec3& from, const Vec3& to);

/// A rigid placement in the world.
struct Transform {
  Vec3 position = Vec3::Zero();
  Quat rotation = Quat::Identity();

  [[nodiscard]] Vec3 to_world(const Vec3& local) const { return position + rotation * local; }
  [[nodiscard]] Vec3 to_local(const Vec3& world) const { return rotation.conjugate() * (world - position); }
};

}  // namespace understudy

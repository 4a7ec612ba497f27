#include "render/camera.h"

#include <algorithm>

#include "core/scene/cast.h"
#include "core/take/cameras.h"
#include "core/take/parts.h"

namespace understudy {
namespace {

constexpr float kFollowHalfLife = 0.3F;  ///< Seconds.

float half_height(const Camera& camera) { return std::tan(camera.field_of_view / 2); }

/// Metres from a saved camera at `eye` to what it looks at, which is where shadows are finest and an orbit turns.
float subject_distance(const SceneCamera& saved, const Take& take, double seconds, const Vec3& eye) {
  if (saved.track && take.frames() > 0) {
    const Motion& motion = motion_of(take, find_actor(take.scene, saved.actor).value_or(0));
    return (forward_kinematics(sample(motion, seconds)).positions[kSpine3] - eye).norm();
  }
  if (saved.keys.empty()) return (saved.position - saved.look_at).norm();
  const auto reach = [](const CameraKey& key) { return (key.position - key.look_at).norm(); };
  const auto at = static_cast<float>(seconds);
  const auto next = std::ranges::upper_bound(saved.keys, at, {}, &CameraKey::at);
  if (next == saved.keys.begin()) return reach(*next);
  const CameraKey& last = *std::prev(next);
  return next == saved.keys.end() ? reach(last)
                                  : std::lerp(reach(last), reach(*next), (at - last.at) / (next->at - last.at));
}

}  // namespace

std::optional<Vec3> Ray::meet(const Vec3& point, const Vec3& normal) const {
  const float approach = direction.dot(normal);
  if (std::abs(approach) < 1e-4F) return std::nullopt;
  const float distance = (point - origin).dot(normal) / approach;
  if (distance <= 0) return std::nullopt;
  return at(distance);
}

Quat Camera::rotation() const { return yaw(bearing) * from_rotation_vector({-elevation, 0, 0}); }

Vec3 Camera::eye() const { return focus + rotation() * Vec3(0, 0, distance); }

Ray Camera::ray(const Vec2& screen) const {
  return {eye(), rotation() * Vec3(screen.x() * half_height(*this), screen.y() * half_height(*this), -1).normalized()};
}

std::optional<Vec2> Camera::project(const Vec3& point) const {
  const Vec3 local = rotation().conjugate() * (point - eye());
  if (local.z() >= 0) return std::nullopt;
  return Vec2(local.head<2>() / (-local.z() * half_height(*this)));
}

void Camera::orbit(float turn, float rise) {
  bearing = wrapped(bearing + turn);
  elevation = std::clamp(elevation + rise, 0.F, radians(89));
}

void Camera::pan(const Vec2& screen) {
  focus -= rotation() * Vec3(screen.x(), screen.y(), 0) * distance * half_height(*this);
  focus.y() = std::clamp(focus.y(), 0.1F, 10.F);
}

void Camera::zoom(float factor) { distance = std::clamp(distance * factor, 0.8F, 60.F); }

void Camera::follow(const Vec2& point, float seconds) {
  focus += (1 - std::exp2(-seconds / kFollowHalfLife)) * (at_height(point, focus.y()) - focus);
}

Camera view_through(const SceneCamera& saved, const Take& take, double seconds, float aspect) {
  const View view = view_at(saved, take, seconds);
  const Vec3& eye = view.transform.position;
  const Vec3 back = view.transform.rotation * Vec3::UnitZ();
  const Vec2 right = on_floor(view.transform.rotation * Vec3::UnitX());  // It gives the bearing even from overhead.
  const float distance = std::max(subject_distance(saved, take, seconds, eye), kNearestSubject);
  return {eye - distance * back, wrapped(heading_of(right) - kPi / 2), std::atan2(back.y(), on_floor(back).norm()),
          distance, vertical_field_of_view(view.focal_length, aspect)};
}

SceneCamera saved_view(const Camera& camera, bool follow, const Motion& motion, double seconds, float aspect) {
  const Vec3 origin = follow ? followed_point(motion, seconds) : Vec3::Zero();
  const float lens = std::clamp(focal_length_for(camera.field_of_view, aspect), kShortestLens, kLongestLens);
  return {{}, camera.eye() - origin, camera.focus - origin, lens, follow};
}

}  // namespace understudy

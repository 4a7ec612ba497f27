#include "core/take/cameras.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/words.h"
#include "core/scene/cast.h"
#include "core/take/parts.h"

namespace understudy {
namespace {

float half_film_height(float aspect) { return kFilmWidth / 2 / std::max(aspect, 1.F); }

/// The mean of a point of the poses around a moment, so that it does not sway with the steps.
template <typename Point>
Vec3 steadied(const Motion& motion, double seconds, const Point& point_of) {
  constexpr double kSteadying = 0.8;  // Seconds on each side: more than a stride in all.
  if (motion.poses.empty()) return Vec3::Zero();
  const double now = std::clamp(seconds, 0., motion.seconds()) * motion.fps;
  const double reach = std::max(kSteadying * motion.fps, 1.);
  Vec3 sum = Vec3::Zero();
  float total = 0;
  for (int frame = static_cast<int>(std::ceil(now - reach)); frame <= now + reach; ++frame) {
    const float weight = smoothstep(static_cast<float>(1 - std::abs(frame - now) / reach));
    sum += weight * point_of(motion.poses[std::clamp(frame, 0, motion.frames() - 1)]);
    total += weight;
  }
  return sum / total;
}

/// A cubic through the keys. It is at rest at the first and the last, and wherever a value turns back or is held.
template <typename Value>
float eased(std::span<const CameraKey> keys, float seconds, const Value& value_of) {
  const auto next =
      static_cast<std::size_t>(std::ranges::upper_bound(keys, seconds, {}, &CameraKey::at) - keys.begin());
  if (next == 0 || next == keys.size()) return value_of(next == 0 ? keys.front() : keys.back());
  const auto chord = [&](std::size_t end) {
    if (end == 0 || end == keys.size()) return 0.F;
    return (value_of(keys[end]) - value_of(keys[end - 1])) / std::max(keys[end].at - keys[end - 1].at, 1e-4F);
  };
  const auto slope = [&](std::size_t key) {
    const float product = chord(key) * chord(key + 1);
    return product > 0 ? 2 * product / (chord(key) + chord(key + 1)) : 0;
  };
  const float span = keys[next].at - keys[next - 1].at;
  const float t = (seconds - keys[next - 1].at) / span;
  return std::lerp(value_of(keys[next - 1]), value_of(keys[next]), smoothstep(t)) +
         span * t * (1 - t) * ((1 - t) * slope(next - 1) - t * slope(next));
}

}  // namespace

float vertical_field_of_view(float focal_length, float aspect) {
  return 2 * std::atan(half_film_height(aspect) / focal_length);
}

float focal_length_for(float field_of_view, float aspect) {
  return half_film_height(aspect) / std::tan(field_of_view / 2);
}

Vec3 followed_point(const Motion& motion, double seconds) {
  return steadied(motion, seconds, [](const Pose& pose) { return at_height(on_floor(pose.root), 0); });
}

Transform camera_at(const SceneCamera& camera, const Motion& motion, double seconds) {
  const Vec3 back = camera.position - camera.look_at;
  const float elevation = std::atan2(back.y(), on_floor(back).norm());
  const Vec3 origin = camera.follow ? followed_point(motion, seconds) : Vec3::Zero();
  return {origin + camera.position, yaw(heading_of(on_floor(back))) * from_rotation_vector({-elevation, 0, 0})};
}

View view_at(const SceneCamera& camera, const Take& take, double seconds) {
  const Motion& motion = motion_of(take, find_actor(take.scene, camera.actor).value_or(0));
  SceneCamera now{{}, camera.position, camera.look_at, camera.focal_length, camera.follow};
  if (!camera.keys.empty()) {
    const auto at = static_cast<float>(seconds);
    for (int axis = 0; axis < 3; ++axis) {
      now.position[axis] = eased(camera.keys, at, [axis](const CameraKey& key) { return key.position[axis]; });
      now.look_at[axis] = eased(camera.keys, at, [axis](const CameraKey& key) { return key.look_at[axis]; });
    }
    now.focal_length = eased(camera.keys, at, [](const CameraKey& key) { return key.focal_length; });
  }
  if (camera.track && !motion.poses.empty()) {
    now.look_at =
        steadied(motion, seconds, [](const Pose& pose) { return forward_kinematics(pose).positions[kSpine3]; });
    if (camera.follow) now.look_at -= followed_point(motion, seconds);
  }
  return {camera_at(now, motion, seconds), now.focal_length};
}

const SceneCamera* camera_cut_to(const Scene& scene, double seconds) {
  constexpr double kRounding = 1e-3;  // Seconds, so that a cut on a frame shows in that frame.
  if (scene.cuts.empty()) return nullptr;
  const CameraCut* shown = &scene.cuts.front();
  for (const CameraCut& cut : scene.cuts) {
    if (cut.at <= seconds + kRounding) shown = &cut;
  }
  const auto found = std::ranges::find(scene.cameras, shown->camera, &SceneCamera::name);
  return found == scene.cameras.end() ? nullptr : &*found;
}

const SceneCamera& camera_named(const Scene& scene, std::string_view name) {
  constexpr std::size_t kLongestList = 300;  // Bytes.
  std::string names;
  for (const SceneCamera& camera : scene.cameras) {
    if (lowercase(camera.name) == lowercase(name)) return camera;
    if (names.size() < kLongestList) names += (names.empty() ? "" : ", ") + in_quotes(camera.name);
  }
  throw InputError("there is no camera named " + in_quotes(name) +
                   (names.empty() ? "; the scene has none" : "; the scene has " + names));
}

}  // namespace understudy

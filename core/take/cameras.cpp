#include "core/take/cameras.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/words.h"

namespace understudy {
namespace {

float half_film_height(float aspect) { return kFilmWidth / 2 / std::max(aspect, 1.F); }

}  // namespace

float vertical_field_of_view(float focal_length, float aspect) {
  return 2 * std::atan(half_film_height(aspect) / focal_length);
}

float focal_length_for(float field_of_view, float aspect) {
  return half_film_height(aspect) / std::tan(field_of_view / 2);
}

Vec3 followed_point(const Motion& motion, double seconds) {
  constexpr double kSteadying = 0.8;  // Seconds on each side: more than a stride in all.
  if (motion.poses.empty()) return Vec3::Zero();
  const double now = std::clamp(seconds, 0., motion.seconds()) * motion.fps;
  const double reach = std::max(kSteadying * motion.fps, 1.);
  Vec2 sum = Vec2::Zero();
  float total = 0;
  for (int frame = static_cast<int>(std::ceil(now - reach)); frame <= now + reach; ++frame) {
    const float weight = smoothstep(static_cast<float>(1 - std::abs(frame - now) / reach));
    sum += weight * on_floor(motion.poses[std::clamp(frame, 0, motion.frames() - 1)].root);
    total += weight;
  }
  return at_height(sum / total, 0);
}

Transform camera_at(const SceneCamera& camera, const Motion& motion, double seconds) {
  const Vec3 back = camera.position - camera.look_at;
  const float elevation = std::atan2(back.y(), on_floor(back).norm());
  const Vec3 origin = camera.follow ? followed_point(motion, seconds) : Vec3::Zero();
  return {origin + camera.position, yaw(heading_of(on_floor(back))) * from_rotation_vector({-elevation, 0, 0})};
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

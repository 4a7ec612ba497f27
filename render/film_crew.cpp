#include "render/film_crew.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/figure/costume.h"
#include "core/take/cameras.h"
#include "core/take/parts.h"
#include "render/cutaway.h"

namespace understudy {
namespace {

/// How many times as tall as the actor a character is, and at least 1.
float stature_of(const Performer& performer) {
  constexpr float kActorHeight = 1.75F;  // Metres.
  float top = kActorHeight;
  for (const Vec3& point : skinned(performer, Pose()).positions) top = std::max(top, point.y());
  return top / kActorHeight;
}

/// A three-quarter view of the way that the first actor mostly faces.
Camera usual_camera(const Take& take, std::span<const Performer> performers) {
  Vec2 faced = Vec2::Zero();
  for (const Pose& pose : take.motion.poses) faced += facing(heading_of(pose));
  float stature = 1;
  for (const Performer& performer : performers) stature = std::max(stature, stature_of(performer));
  const bool bare = take.tracks.empty() && take.others.empty();
  return {.focus = {0, stature * kRestPelvisHeight, 0},
          .bearing = heading_of(faced) + radians(bare ? 40 : 60),
          .elevation = radians(bare ? 10 : 17),
          .distance = stature * (bare ? 4.3F : 5.F)};
}

}  // namespace

Mesh dressed(Mesh body, const Performer& performer, const std::optional<Vec3>& colour) {
  if (colour && !performer.character->model) paint(body, *colour);
  return body;
}

FilmCrew::FilmCrew(const Take& take, std::span<const Performer> performers, std::optional<SceneCamera> camera)
    : take_(take), performers_(performers.begin(), performers.end()), camera_(std::move(camera)) {
  if (take.frames() == 0) throw InputError("the take has no frames to draw");
  if (performers_.size() <= take.others.size()) performers_.resize(take.others.size() + 1, default_performer());
  usual_ = usual_camera(take, performers_);
}

std::vector<Pose> FilmCrew::cast_at(double seconds) const {
  std::vector<Pose> cast;
  for (int actor = 0; actor <= std::ssize(take_.others); ++actor)
    cast.push_back(sample(motion_of(take_, actor), seconds));
  return cast;
}

Camera FilmCrew::covering(std::span<const Pose> cast, float aspect) const {
  constexpr float kArmRoom = 0.7F;  // Metres beside each actor.
  Camera camera = usual_;
  const Quat turn = yaw(camera.bearing);
  Eigen::AlignedBox3f bounds;
  for (const Pose& pose : cast) bounds.extend(turn.conjugate() * pose.root);
  camera.focus = at_height(on_floor(turn * bounds.center()), camera.focus.y());
  if (cast.size() == 1) return camera;
  const Vec3 half = bounds.sizes() / 2;
  const float width = aspect * std::tan(camera.field_of_view / 2);
  camera.distance = half.z() + std::max(camera.distance + half.y(), (half.x() + kArmRoom) / width);
  return camera;
}

Shot FilmCrew::still(double seconds, float aspect) const {
  const std::vector<Pose> cast = cast_at(seconds);
  Camera camera = covering(cast, aspect);
  camera.focus.y() = std::max(camera.focus.y(), cast.front().root.y() - 0.3F);
  return shot(seconds, aspect, camera);
}

Shot FilmCrew::next(double seconds, float aspect) {
  constexpr float kZoomHalfLife = 0.5F;  // Seconds.
  Camera wanted = covering(cast_at(seconds), aspect);
  wanted.distance *= 1.15F;
  const auto passed = static_cast<float>(seconds - std::exchange(moved_at_, seconds));
  Camera camera = moving_.value_or(wanted);
  camera.follow(on_floor(wanted.focus), passed);
  camera.distance = std::lerp(wanted.distance, camera.distance, std::exp2(-passed / kZoomHalfLife));
  moving_ = camera;
  return shot(seconds, aspect, camera);
}

Shot FilmCrew::shot(double seconds, float aspect, const Camera& own) const {
  const SceneCamera* saved = camera_ ? &*camera_ : camera_cut_to(take_.scene, seconds);
  Shot shot;
  shot.camera = saved == nullptr ? own : view_through(*saved, take_, seconds, aspect);
  for (int actor = 0; actor <= std::ssize(take_.others); ++actor) {
    const Performer& performer = performers_[actor];
    (actor == 0 ? shot.body : shot.others.emplace_back()) =
        dressed(skinned(performer, take_, seconds, actor), performer, colour_of(take_.scene, actor));
  }
  shot.props = props_at(take_, std::min(static_cast<int>(std::lround(seconds * take_.motion.fps)), take_.frames() - 1));
  if (saved == nullptr || saved->name.empty()) cut_away_walls(shot, cast_at(seconds));
  return shot;
}

}  // namespace understudy

#include "core/scenefile/shot_fields.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/base/words.h"
#include "core/scene/cast.h"
#include "core/scene/limits.h"
#include "core/take/cameras.h"

namespace understudy {
namespace {

/// `view` is a SceneCamera or a CameraKey. What the field lacks stays as it is.
template <typename Viewing>
void read_view(const Field& field, Viewing& view) {
  if (const auto position = field.find("position")) view.position = position->vec3(-kFarthestMetres, kFarthestMetres);
  if (const auto target = field.find("look_at")) view.look_at = target->vec3(-kFarthestMetres, kFarthestMetres);
  if ((view.position - view.look_at).norm() < kNearestSubject) field.fail("looks at the point where it stands");
  if (const auto lens = field.find("focal_length")) view.focal_length = lens->real(kShortestLens, kLongestLens);
}

template <typename Viewing>
void write_view(const Viewing& view, Json& entry) {
  entry.set("position", Json::list_of(view.position));
  entry.set("look_at", Json::list_of(view.look_at));
  entry.set("focal_length", view.focal_length);
}

/// Gives what `find` does, and makes its refusal the field's.
template <typename Find>
auto found_for(const Field& field, const Find& find) {
  try {
    return find(trimmed(field.text()));
  } catch (const InputError& error) {
    field.fail(error.what());
  }
}

void read_subject(const Field& field, const Scene& scene, SceneCamera& camera) {
  const auto name_of = [&scene](std::string_view name) { return actor_name(scene, actor_named(scene, name)); };
  if (const auto actor = field.find("actor")) camera.actor = found_for(*actor, name_of);
  for (const auto& [name, flag] : {std::pair("follow", &camera.follow), std::pair("track", &camera.track)}) {
    const auto value = field.find(name);
    if (!value) continue;
    *flag = value->is_text() || value->on();
    if (!value->is_text()) continue;
    const std::string actor = found_for(*value, name_of);
    if (!camera.actor.empty() && camera.actor != actor) value->fail("a camera can have only one actor as its subject");
    camera.actor = actor;
  }
}

SceneCamera read_camera(const Field& field, const Scene& scene) {
  field.allow_only({"name", "position", "look_at", "focal_length", "follow", "track", "actor", "keys"}, "a camera");
  SceneCamera camera;
  camera.name = trimmed(field["name"].text());
  if (camera.name.empty() || camera.name.size() > kLongestCameraName) {
    field["name"].fail(fmt::format("must have 1 to {} bytes", kLongestCameraName));
  }
  const auto namesake = [&](const SceneCamera& other) { return lowercase(other.name) == lowercase(camera.name); };
  if (std::ranges::any_of(scene.cameras, namesake))
    field["name"].fail("another camera is called " + in_quotes(camera.name));
  const std::vector<Field> keys = field.items_of("keys", kMostSteps);
  if (keys.empty()) std::ignore = field["position"];
  read_view(field, camera);
  read_subject(field, scene, camera);
  CameraKey key{0, camera.position, camera.look_at, camera.focal_length};
  for (const Field& entry : keys) {
    entry.allow_only({"at", "position", "look_at", "focal_length"}, "a camera's key");
    key.at = entry["at"].real(-kLongestSeconds, kLongestSeconds);
    read_view(entry, key);
    camera.keys.push_back(key);
  }
  std::ranges::stable_sort(camera.keys, {}, &CameraKey::at);
  if (const auto twin = std::ranges::adjacent_find(camera.keys, {}, &CameraKey::at); twin != camera.keys.end())
    field["keys"].fail(fmt::format("has two keys at {:g} s", twin->at));
  return camera;
}

Json camera_entry(const SceneCamera& camera) {
  Json entry = Json::object({{"name", camera.name}});
  write_view(camera, entry);
  entry.set("follow", camera.follow);
  if (camera.track) entry.set("track", true);
  if (!camera.actor.empty()) entry.set("actor", camera.actor);
  Json keys = Json::list();
  for (const CameraKey& key : camera.keys) {
    Json timed = Json::object({{"at", key.at}});
    write_view(key, timed);
    keys.push(std::move(timed));
  }
  if (!keys.items.empty()) entry.set("keys", std::move(keys));
  return entry;
}

}  // namespace

void read_shots(const Field& root, Scene& scene) {
  for (const Field& field : root.items_of("cameras", kMostCameras)) scene.cameras.push_back(read_camera(field, scene));
  for (const Field& field : root.items_of("cuts", kMostSteps)) {
    field.allow_only({"at", "camera"}, "a cut");
    const auto name_of = [&scene](std::string_view name) { return camera_named(scene, name).name; };
    scene.cuts.push_back({field["at"].real(0, kLongestSeconds), found_for(field["camera"], name_of)});
  }
  std::ranges::stable_sort(scene.cuts, {}, &CameraCut::at);
  if (const auto twin = std::ranges::adjacent_find(scene.cuts, {}, &CameraCut::at); twin != scene.cuts.end())
    root["cuts"].fail(fmt::format("has two cuts at {:g} s", twin->at));
}

void write_shots(const Scene& scene, Json& document) {
  Json cameras = Json::list();
  for (const SceneCamera& camera : scene.cameras) cameras.push(camera_entry(camera));
  if (!cameras.items.empty()) document.set("cameras", std::move(cameras));
  Json cuts = Json::list();
  for (const CameraCut& cut : scene.cuts) cuts.push(Json::object({{"at", cut.at}, {"camera", cut.camera}}));
  if (!cuts.items.empty()) document.set("cuts", std::move(cuts));
}

}  // namespace understudy

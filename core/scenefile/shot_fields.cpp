#include "core/scenefile/shot_fields.h"

#include <fmt/core.h>

#include "core/io/scene_limits.h"
#include "core/scenefile/places.h"

namespace understudy {
namespace {

Key read_key(const Field& field, float end) {
  field.allow_only({"at", "joint", "position"}, "a key");
  Key key{field["at"].real(-1e9F, 1e9F), field["joint"].joint(), scene_point(field["position"])};
  if (key.at < 0 || key.at > end + 1e-3F) {
    field["at"].fail(fmt::format("the key on {} at {:g} s is outside the take's time, 0 to {:g} s",
                                 joint_name(key.joint), key.at, end));
  }
  return key;
}

}  // namespace

std::vector<std::string_view> shot_fields() { return {"keys", "path"}; }

void read_shot_fields(const Field& root, const std::filesystem::path& /*folder*/, float end, Scene& scene) {
  for (const Field& field : root.items_of("keys", kMostSteps)) scene.keys.push_back(read_key(field, end));
  for (const Field& field : root.items_of("path", kMostSteps)) scene.path.push_back(floor_point(field));
}

void write_shot_fields(const Scene& scene, const std::filesystem::path& /*folder*/, Json& document) {
  Json keys = Json::list();
  for (const Key& key : scene.keys) {
    keys.push(
        Json::object({{"at", key.at}, {"joint", joint_name(key.joint)}, {"position", Json::list_of(key.position)}}));
  }
  if (!keys.items.empty()) document.set("keys", std::move(keys));
  Json path = Json::list();
  for (const Vec2& point : scene.path) path.push(Json::list_of(point));
  if (!path.items.empty()) document.set("path", std::move(path));
}

}  // namespace understudy

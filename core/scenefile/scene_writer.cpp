#include "core/io/files.h"
#include "core/io/json.h"
#include "core/scenefile/places.h"
#include "core/scenefile/scene_file.h"
#include "core/scenefile/shot_fields.h"

namespace understudy {
namespace {

Json scene_entry(const Prop& prop, const std::filesystem::path& folder) {
  const Prop usual = default_prop(prop.type);
  Json entry = Json::object(
      {{"name", prop.name}, {"type", prop_type_name(prop.type)}, {"position", Json::list_of(prop.position)}});
  if (prop.heading != 0) entry.set("heading", heading_in_degrees(prop.heading));
  if (has_back(prop) && on_floor(prop.size) == on_floor(usual.size)) {
    entry.set("seat_height", prop.size.y());
  } else if (prop.size != usual.size || prop.type == PropType::Mesh) {
    entry.set("size", Json::list_of(prop.size));
  }
  if (prop.type == PropType::Bag && prop.hanging) entry.set("hanging", true);
  if (prop.type == PropType::Stairs && prop.steps > 0) entry.set("steps", prop.steps);
  if (is_free(prop)) entry.set("mass", prop.mass);
  if (prop.type == PropType::Mesh) {
    std::error_code ignored;
    entry.set("file", std::filesystem::absolute(prop.file, ignored).lexically_proximate(folder).string());
    if (prop.up != 0) entry.set("up", std::string(1, prop.up));
  }
  return entry;
}

Json scene_entry(const Step& step) {
  Json entry = Json::object({{"do", verb_name(step.verb)}});
  if (!step.prop.empty()) entry.set("prop", step.prop);
  if (!step.relation.empty()) entry.set("relation", step.relation);
  if (!step.other.empty()) entry.set("other", step.other);
  if (!step.path.empty()) {
    Json points = Json::list();
    for (const Vec2& point : step.path) points.push(Json::list_of(point));
    entry.set("path", std::move(points));
  }
  if (!step.look_at.empty()) entry.set("look_at", step.look_at);
  if (!step.point_at.empty()) entry.set("point_at", step.point_at);
  if (step.with) entry.set("with", joint_name(*step.with));
  if (step.to) entry.set("to", step.verb == Verb::Go ? Json::list_of(on_floor(*step.to)) : Json::list_of(*step.to));
  if (step.heading) entry.set("heading", heading_in_degrees(*step.heading));
  if (!step.prompt.empty() || step.verb == Verb::Act) entry.set("prompt", step.prompt);
  if (step.seconds) entry.set("seconds", *step.seconds);
  if (!step.upper.empty()) entry.set("upper", step.upper);
  if (step.seed) entry.set("seed", *step.seed);
  if (step.speed != 1) entry.set("speed", step.speed);
  if (step.size != 1) entry.set("size", step.size);
  if (!step.manner.empty()) entry.set("manner", step.manner);
  if (step.at) entry.set("at", *step.at);
  if (step.pace) entry.set("pace", *step.pace);
  if (step.stop) entry.set("stop", true);
  if (!step.label.empty()) entry.set("label", step.label);
  Json dials = Json::object();
  for (int i = 0; i < kDialCount; ++i) {
    if (step.dials[i] != 0) dials.set(kDialNames[i], step.dials[i]);
  }
  if (step.dials != Dials{}) entry.set("dials", std::move(dials));
  return entry;
}

}  // namespace

void write_scene(const Scene& scene, const std::filesystem::path& path) {
  std::error_code ignored;
  const std::filesystem::path folder = std::filesystem::absolute(path, ignored).lexically_normal().parent_path();
  Json document = Json::object({{"version", 1}});
  if (const Start& start = scene.start; start != Start{}) {
    document.set("start", Json::object({{"position", Json::list_of(start.position)},
                                        {"heading", heading_in_degrees(start.heading)}}));
  }
  if (!scene.manner.empty()) document.set("manner", scene.manner);
  const auto add_list = [&document](std::string_view name, const auto& values, const auto& entry_of) {
    Json list = Json::list();
    for (const auto& value : values) list.push(entry_of(value));
    if (!list.items.empty()) document.set(name, std::move(list));
  };
  add_list("props", scene.props, [&folder](const Prop& prop) { return scene_entry(prop, folder); });
  add_list("script", scene.script, [](const Step& step) { return scene_entry(step); });
  add_list("pushes", scene.pushes, [](const Push& push) {
    Json out = Json::object({{"at", push.at}, {"impulse", Json::list_of(push.impulse)}});
    if (push.joint != Push{}.joint) out.set("joint", joint_name(push.joint));
    return out;
  });
  write_shot_fields(scene, folder, document);
  const std::string text = document.dump(2) + '\n';
  (void)parse_scene(text, path);
  write_atomically(path, text);
}

}  // namespace understudy

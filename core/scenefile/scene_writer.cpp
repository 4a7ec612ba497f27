#include <fmt/format.h>

#include "core/io/files.h"
#include "core/io/json.h"
#include "core/scene/cast.h"
#include "core/scene/flat_step.h"
#include "core/scenefile/key_fields.h"
#include "core/scenefile/places.h"
#include "core/scenefile/scene_file.h"
#include "core/scenefile/shot_fields.h"
#include "core/take/step_fields.h"

namespace understudy {
namespace {

std::string seen_from(const std::filesystem::path& folder, const std::string& file) {
  std::error_code ignored;
  return std::filesystem::absolute(file, ignored).lexically_proximate(folder).string();
}

Json scene_entry(const Prop& prop, const std::filesystem::path& folder) {
  const Prop usual = default_prop(prop.type);
  Json entry = Json::object(
      {{"name", prop.name}, {"type", prop_type_name(prop.type)}, {"position", Json::list_of(prop.position)}});
  if (prop.heading != 0) entry.set("heading", heading_in_degrees(prop.heading));
  if (has_back(prop) && on_floor(prop.size) == on_floor(usual.size)) {
    entry.set("seat_height", prop.size.y());
  } else if (prop.size != usual.size || prop.type == PropType::Mesh || prop.type == PropType::Item) {
    entry.set("size", Json::list_of(prop.size));
  }
  if (prop.type == PropType::Bag && prop.hanging) entry.set("hanging", true);
  if (prop.type == PropType::Stairs && prop.steps > 0) entry.set("steps", prop.steps);
  if (is_free(prop)) entry.set("mass", prop.mass);
  if (prop.type == PropType::Door) entry.set("hinge", prop.hinged_right ? "right" : "left");
  if (prop.type == PropType::Item) entry.set("shape", kItemShapeNames[static_cast<std::size_t>(prop.shape)]);
  if (prop.type == PropType::Mesh || !prop.file.empty()) {
    entry.set("file", seen_from(folder, prop.file));
    if (prop.up != 0) entry.set("up", std::string(1, prop.up));
  }
  return entry;
}

Json scene_entry(const FlatStep& step) {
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
  write_delivery(step, entry);
  return entry;
}

template <typename Value, typename EntryOf>
void set_list(Json& object, std::string_view name, const std::vector<Value>& values, const EntryOf& entry_of) {
  Json list = Json::list();
  for (const Value& value : values) list.push(entry_of(value));
  if (!list.items.empty()) object.set(name, std::move(list));
}

void write_role(const Role& role, Json& object) {
  if (const Start& start = role.start; start != Start{}) {
    Json entry =
        Json::object({{"position", Json::list_of(start.position)}, {"heading", heading_in_degrees(start.heading)}});
    if (!start.holding.empty()) entry.set("holding", start.holding);
    object.set("start", std::move(entry));
  }
  if (!role.manner.empty()) object.set("manner", role.manner);
  set_list(object, "script", role.script, [](const Step& step) { return scene_entry(to_flat(step)); });
  set_list(object, "pushes", role.pushes, [](const Push& push) {
    Json out = Json::object({{"at", push.at}, {"impulse", Json::list_of(push.impulse)}});
    if (push.joint != Push{}.joint) out.set("joint", joint_name(push.joint));
    return out;
  });
  write_keys(role, object);
}

Json scene_entry(const Role& role, const std::filesystem::path& folder) {
  const Billing& billing = role.billing;
  Json entry = Json::object({{"name", billing.name.empty() ? std::string(kUnnamedActor) : billing.name}});
  if (billing.colour) {
    const Eigen::Vector3i bytes = (255 * *billing.colour).array().round().cast<int>();
    entry.set("colour", fmt::format("#{:02x}{:02x}{:02x}", bytes.x(), bytes.y(), bytes.z()));
  }
  if (!billing.character.empty()) entry.set("character", seen_from(folder, billing.character));
  write_role(role, entry);
  return entry;
}

}  // namespace

void write_scene(const Scene& scene, const std::filesystem::path& path) {
  std::error_code ignored;
  const std::filesystem::path folder = std::filesystem::absolute(path, ignored).lexically_normal().parent_path();
  Json document = Json::object({{"version", 1}});
  set_list(document, "props", scene.props, [&folder](const Prop& prop) { return scene_entry(prop, folder); });
  if (scene.others.empty() && scene.billing == Billing{}) {
    write_role(roles_of(scene).front(), document);
  } else {
    set_list(document, "actors", roles_of(scene), [&folder](const Role& role) { return scene_entry(role, folder); });
  }
  write_shots(scene, document);
  const std::string text = document.dump(2) + '\n';
  (void)parse_scene(text, path);
  write_atomically(path, text);
}

}  // namespace understudy

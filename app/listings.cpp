#include "app/listings.h"

#include <fmt/format.h>

#include "core/import/import.h"
#include "core/io/files.h"
#include "core/io/json.h"
#include "core/scenefile/scene_file.h"

namespace understudy {
namespace {

Json scene_summary(const Scene& scene) {
  Json props = Json::list();
  for (const Prop& prop : scene.props) props.push(prop.name);
  Json script = Json::list();
  for (const Step& step : scene.script) script.push(describe(step));
  return Json::object(
      {{"props", props}, {"script", script}, {"pushes", scene.pushes.size()}, {"keys", scene.keys.size()}});
}

void add_rig(Json& summary, const Arguments& arguments) {
  const std::vector<Bone> bones = read_character(arguments.input).bones;
  const BoneMap map = match_bones(bones, import_options(arguments).bones);
  const BoneNames names = bone_names(bones, map);
  Json matched = Json::object();
  for (int joint = 0; joint < kJointCount; ++joint) matched.set(joint_name(joint), names[joint]);
  Json others = Json::list();
  for (int bone = 0; bone < std::ssize(bones); ++bone) {
    if (std::ranges::count(map, bone) == 0 && bones[bone].name != "End Site") others.push(bones[bone].name);
  }
  summary.set("bone_map", std::move(matched));
  summary.set("other_bones", Json::verbatim(others.dump()));
}

}  // namespace

std::string parameter_table() {
  std::string table = "| Parameter | Default | Range | Meaning |\n| --- | --- | --- | --- |\n";
  for (const ParameterSpec& spec : parameter_specs()) {
    const bool is_switch = spec.kind == ParameterSpec::Kind::Switch;
    const std::string unit = spec.unit.empty() ? "" : fmt::format(" {}", spec.unit);
    const std::string range =
        fmt::format("{}{} to {}{}", spec.takes_auto() ? "auto, or " : "", spec.minimum, spec.maximum, unit);
    table += fmt::format("| `{}` | {} | {} | {} |\n", spec.key, spec.text(spec.fallback), is_switch ? "on, off" : range,
                         spec.help);
  }
  return table;
}

std::string inspection(const Arguments& arguments) {
  const FileKind kind = file_kind(arguments.input);
  if (kind == FileKind::Scene) return scene_summary(read_scene(arguments.input)).dump(2) + '\n';
  Json animations = Json::list();
  for (const AnimationInfo& info : list_animations(arguments.input)) {
    animations.push(Json::object({{"name", info.name}, {"seconds", std::round(info.seconds * 1000) / 1000}}));
  }
  Json summary = Json::object({{"animations", animations}});
  if (kind == FileKind::Motion) add_rig(summary, arguments);
  return summary.dump(2) + '\n';
}

}  // namespace understudy

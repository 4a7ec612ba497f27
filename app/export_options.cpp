#include "app/export_options.h"

#include "app/options.h"

namespace understudy {
namespace {

ExportOptions preset_named(const std::string& name) {
  std::vector<std::string_view> names;
  for (const ExportPreset& preset : export_presets()) names.push_back(preset.name);
  return export_presets()[index_among(name, names)].options;
}

constexpr OptionSpec kExportOptions[] = {
    {"--preset", "NAME", kWriting, "rate, unit and axis for blender, unity, unreal or godot",
     [](auto& a, auto& text) { a.clip.format = preset_named(text); }},
    {"--fps", "N", kWriting, "frames a second (30)",
     [](auto& a, auto& text) { a.clip.format.fps = number_within(text, kLowestExportFps, kHighestExportFps); }},
    {"--unit", "UNIT", kWriting, "of BVH and FBX: m, cm, mm or in (cm)",
     [](auto& a, auto& text) {
       a.clip.format.unit = static_cast<Unit>(index_among(text, {"m", "cm", "mm", "in"}));
     }},
    {"--up", "AXIS", kWriting, "of BVH and FBX: y or z (y)",
     [](auto& a, auto& text) {
       a.clip.format.up = static_cast<UpAxis>(index_among(text, {"y", "z"}));
     }},
    {"--loop", "", kWriting, "make the last frame lead into the first", [](auto& a, auto&) { a.clip.loop = true; }},
    {"--in-place", "", kWriting, "take out the root's travel", [](auto& a, auto&) { a.clip.format.in_place = true; }},
};

}  // namespace

std::span<const OptionSpec> export_options() { return kExportOptions; }

}  // namespace understudy

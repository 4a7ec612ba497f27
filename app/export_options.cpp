#include "app/export_options.h"

#include <algorithm>

#include "app/options.h"
#include "core/base/words.h"
#include "core/io/text.h"

namespace understudy {
namespace {

ExportOptions preset_named(const std::string& name) {
  std::vector<std::string_view> names;
  for (const ExportPreset& preset : export_presets()) names.push_back(preset.name);
  return export_presets()[index_among(name, names)].options;
}

std::string clip_name(const std::string& text) {
  constexpr int kLongestClipName = 120;
  const auto characters = std::ranges::count_if(valid_utf8(text), [](unsigned char byte) { return byte >> 6U != 2; });
  if (trimmed(text).empty() || characters > kLongestClipName)
    throw InputError("must have from 1 to " + std::to_string(kLongestClipName) + " characters");
  return text;
}

constexpr OptionSpec kExportOptions[] = {
    {"--preset", "NAME", kExporting, "rate, unit and axis for blender, unity, unreal or godot",
     [](auto& a, auto& text) { a.clip.format = preset_named(text); }},
    {"--fps", "N", kExporting, "frames a second (30)",
     [](auto& a, auto& text) { a.clip.format.fps = number_within(text, kLowestExportFps, kHighestExportFps); }},
    {"--unit", "UNIT", kExporting, "of BVH and FBX: m, cm, mm or in (cm)",
     [](auto& a, auto& text) {
       a.clip.format.unit = static_cast<Unit>(index_among(text, {"m", "cm", "mm", "in"}));
       a.clip.format.own_space = false;
     }},
    {"--up", "AXIS", kExporting, "of BVH and FBX: y or z (y)",
     [](auto& a, auto& text) {
       a.clip.format.up = static_cast<UpAxis>(index_among(text, {"y", "z"}));
       a.clip.format.own_space = false;
     }},
    {"--actor", "NAME", kWriting | only(Command::Teach),
     "whose motion goes into a format that holds one body (the first's)",
     [](auto& a, auto& text) { a.clip.format.actor = text; }},
    {"--loop", "", kWriting, "make the last frame lead into the first", [](auto& a, auto&) { a.clip.loop = true; }},
    {"--in-place", "", kExporting, "take out the root's travel", [](auto& a, auto&) { a.clip.format.in_place = true; }},
    {"--cycle", "", kWriting, "keep the best whole cycle as a seamless loop along +Z",
     [](auto& a, auto&) { a.clip.cycle = true; }},
    {"--end-as-begun", "", kWriting, "bring a one-off action back into its first pose",
     [](auto& a, auto&) { a.clip.end_as_begun = true; }},
    {"--root-motion", "", kExporting, "a root bone on the floor carries the travel and the turning",
     [](auto& a, auto&) { a.clip.format.root_motion = true; }},
    {"--mirror", "", kWriting, "exchange left and right", [](auto& a, auto&) { a.clip.mirror = true; }},
    {"--bone-names", "SET", kExporting, "of the default body: smpl, mixamo or unreal (smpl)",
     [](auto& a, auto& text) {
       a.clip.format.bone_names = static_cast<BoneSet>(index_among(text, {"smpl", "mixamo", "unreal"}));
     }},
    {"--parent-items", "", kWriting, "in GLB and FBX an item hangs from the hand that holds it",
     [](auto& a, auto&) { a.clip.format.parent_items = true; }},
    {"--fingers", "", kExporting, "give the default body finger bones",
     [](auto& a, auto&) { a.clip.format.fingers = true; }},
    {"--animation-only", "", kExporting, "leave meshes, props and cameras out of GLB and FBX",
     [](auto& a, auto&) { a.clip.format.animation_only = true; }},
    {"--smplx", "", kExporting, "lay an NPZ out for SMPL-X and its Blender add-on",
     [](auto& a, auto&) { a.clip.format.smplx = true; }},
    {"--name", "TEXT", kWriting, "the clip's name in the file; repeat it for further clips",
     [](auto& a, auto& text) { a.clip.names.push_back(clip_name(text)); }},
    {"--all-animations", "", only(Command::Convert), "make a clip of each animation or take of the inputs",
     [](auto& a, auto&) { a.clip.all = true; }},
};

}  // namespace

std::span<const OptionSpec> export_options() { return kExportOptions; }

}  // namespace understudy

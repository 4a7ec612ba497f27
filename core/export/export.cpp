#include "core/export/export.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/words.h"
#include "core/export/bvh_writer.h"
#include "core/export/characters.h"
#include "core/export/fbx_writer.h"
#include "core/export/glb_writer.h"
#include "core/export/mirror.h"
#include "core/export/npz_writer.h"
#include "core/figure/costume.h"
#include "core/io/files.h"
#include "core/scene/cast.h"
#include "core/take/edit.h"
#include "core/take/loop.h"
#include "core/take/parts.h"
#include "core/take/project.h"

namespace understudy {
namespace {

constexpr std::array<FormatInfo, 8> kFormats = {{{Format::Bvh, ".bvh", "BVH motion", true},
                                                 {Format::Glb, ".glb", "glTF binary", false},
                                                 {Format::Fbx, ".fbx", "FBX binary", true},
                                                 {Format::Npz, ".npz", "NumPy archive for SMPL tools", false},
                                                 {Format::Take, ".take", "Understudy take", false},
                                                 {Format::Png, ".png", "PNG strip of frames", false},
                                                 {Format::Mp4, ".mp4", "MP4 video", false},
                                                 {Format::Vrma, ".vrma", "VRM animation", false}}};

constexpr int kSmplxAddOnFps = 30;

Progress half_of(const Progress& progress, int half) {
  if (!progress) return {};
  return [&progress, half](float share) { return progress((static_cast<float>(half) + share) / 2); };
}

std::string encode_as_project(std::span<const Take> takes) {
  Project project;
  for (const Take& take : takes) project.takes.push_back(at_take_rate(take));
  return encode_project(project);
}

/// Returns notices.
std::vector<std::string> fill_draft(std::span<const Take> takes, const Cast& cast, const PendingFile& file,
                                    Format format, const ExportOptions& options, const PictureWriters& pictures,
                                    const Progress& progress) {
  if (format == Format::Take) {
    file.write(encode_as_project(takes));
  } else if (format == Format::Npz) {
    file.write(encode_npz(takes[0], options, progress));
  } else if (format == Format::Bvh || format == Format::Vrma || holds_scene(format)) {
    Bake bake = bake_takes(takes, cast, format, options, half_of(progress, 0));
    const Progress second_half = half_of(progress, 1);
    file.write(format == Format::Bvh    ? encode_bvh(bake, options.rest_on_floor, second_half)
               : format == Format::Vrma ? encode_vrma(bake, second_half)
               : format == Format::Glb  ? encode_glb(bake, second_half)
                                        : encode_fbx(bake, second_half));
    return std::move(bake.notices);
  } else if (pictures.strip && pictures.video) {
    std::vector<std::string> notices;
    std::vector<Cast> characters;
    std::vector<Performer> performers;
    for (int actor = 0; actor < cast_size(takes[0].scene); ++actor) {
      // The renderer gives them their colours.
      const Billing plain{{}, {}, billing_of(takes[0].scene, actor).character};
      performers.push_back(characters.emplace_back(character_for(plain, cast, notices)).performer);
    }
    const std::optional<Take> fitted = with_items_in_hand(takes[0], characters);
    if (format == Format::Png) pictures.strip(fitted ? *fitted : takes[0], performers, file.path(), progress);
    if (format == Format::Mp4)
      pictures.video(fitted ? *fitted : takes[0], performers, file.path(), options.fps, progress);
    return notices;
  } else {
    throw InputError("this build draws no pictures");
  }
  return {};
}

/// Empty if the options leave the takes as they are, since a long take is large.
std::vector<Take> edited_takes(std::span<const Take> takes, Format format, const ExportOptions& options,
                               std::vector<std::string>& notices) {
  const bool one_body = format == Format::Bvh || format == Format::Npz || format == Format::Vrma || options.cycle ||
                        options.end_as_begun || (holds_scene(format) && options.animation_only);
  const bool has_cast = std::ranges::any_of(takes, [](const Take& take) { return !take.others.empty(); });
  const bool recast = one_body ? has_cast || !options.actor.empty() : format != Format::Take && !options.actor.empty();
  if (!recast && !options.cycle && !options.end_as_begun && !options.in_place && !options.mirror &&
      options.name.empty())
    return {};
  std::vector<Take> edited(takes.begin(), takes.end());
  for (Take& take : edited) {
    if (recast) take = featuring(std::move(take), options.actor, one_body, notices);
    if (options.cycle) take = cycled(take, 0, take.frames() - 1, &notices);
    if (options.end_as_begun) take = ended_as_begun(take, 0, take.frames() - 1, &notices);
    if (options.mirror) take = mirrored(std::move(take));
    if (options.in_place) take = in_place(take);
  }
  if (!options.name.empty()) edited.front().name = options.name;
  return edited;
}

}  // namespace

std::span<const FormatInfo> export_formats() { return kFormats; }

std::span<const ExportPreset> export_presets() {
  // Blender lays a BVH's frames on its timeline one for one, and a new scene runs at 24 a second.
  static const std::array<ExportPreset, 5> presets = {
      {{"Default", {}},
       {"Blender", {.fps = 24, .unit = Unit::Metre, .rest_on_floor = true}},
       {"Unity", {.unit = Unit::Metre}},
       {"Unreal", {.unit = Unit::Centimetre, .up = UpAxis::Z, .bare_root = true}},
       {"Godot", {.unit = Unit::Metre, .mark_loops = true}}}};
  return presets;
}

Format format_of(const std::filesystem::path& path) {
  std::string endings;
  for (const FormatInfo& info : kFormats) {
    if (info.ending == ending_of(path)) return info.format;
    endings += fmt::format(" {}", info.ending);
  }
  throw InputError(fmt::format("{}: unknown output format; the name must end in one of{}", shown(path), endings));
}

float metres_per(Unit unit) {
  constexpr std::array<float, 4> kMetres = {1, 0.01F, 0.001F, 0.0254F};
  return kMetres[static_cast<std::size_t>(unit)];
}

Take featuring(Take take, const std::string& actor, bool alone, std::vector<std::string>& notices) {
  const int chosen = actor.empty() ? 0 : actor_named(take.scene, actor);
  if (chosen > 0) {  // Stock colours go by place, and are to stay with the actors.
    take.scene.billing.colour = take.scene.billing.colour.value_or(stock_colour(0));
    take.scene.others[chosen - 1].billing.colour = colour_of(take.scene, chosen);
  }
  swap_with_first(take, chosen);
  if (!alone || take.others.empty()) return take;
  if (actor.empty()) {
    notices.push_back(fmt::format("holds only {} of the {} actors; --actor chooses another",
                                  in_quotes(actor_name(take.scene, 0)), cast_size(take.scene)));
  }
  return solo(std::move(take), 0);
}

void check_clip_count(const std::filesystem::path& path, std::size_t count) {
  if (count <= 1 || holds_scene(format_of(path)) || format_of(path) == Format::Take) return;
  throw InputError(fmt::format("{}: holds only one clip; several go into a .glb, .fbx or .take file", shown(path)));
}

std::vector<std::string> draft_export(std::span<const Take> takes, const Cast& cast, const PendingFile& file,
                                      const ExportOptions& options, const PictureWriters& pictures,
                                      const Progress& progress) {
  check_clip_count(file.destination(), takes.size());
  const Format format = format_of(file.destination());
  const std::string name = shown(file.destination());
  std::vector<std::string> notices;
  try {
    if (takes.empty() || std::ranges::count(takes, 0, &Take::frames) > 0)
      throw InputError("the take has no frames yet");
    if (!(options.fps >= kLowestExportFps && options.fps <= kHighestExportFps)) {
      throw InputError(fmt::format("the frame rate must be from {} to {}", kLowestExportFps, kHighestExportFps));
    }
    const std::vector<Take> edited = edited_takes(takes, format, options, notices);
    std::ranges::move(fill_draft(edited.empty() ? takes : edited, cast, file, format, options, pictures, progress),
                      std::back_inserter(notices));
  } catch (const InputError& error) {
    std::string message = error.what();
    const std::string draft = file.path().string();
    if (const std::size_t at = message.find(draft); at != std::string::npos) message.replace(at, draft.size(), name);
    throw InputError(message.find(name) == std::string::npos ? name + ": " + message : message);
  }
  report_progress(progress, 1);
  if (format == Format::Npz && options.smplx && options.fps < kSmplxAddOnFps) {
    notices.push_back(
        fmt::format("has {:g} frames a second, and the SMPL-X add-on for Blender refuses fewer than its "
                    "target rate, which is {} unless it is lowered",
                    options.fps, kSmplxAddOnFps));
  }
  for (std::string& notice : notices) notice.insert(0, name + ": ");
  return notices;
}

std::vector<std::string> export_takes(std::span<const Take> takes, const Cast& cast, const std::filesystem::path& path,
                                      const ExportOptions& options, const PictureWriters& pictures,
                                      const Progress& progress) {
  (void)format_of(path);
  PendingFile file(path);
  std::vector<std::string> notices = draft_export(takes, cast, file, options, pictures, progress);
  file.commit();
  return notices;
}

std::vector<std::string> export_take(const Take& take, const Cast& cast, const std::filesystem::path& path,
                                     const ExportOptions& options, const PictureWriters& pictures,
                                     const Progress& progress) {
  return export_takes({&take, 1}, cast, path, options, pictures, progress);
}

}  // namespace understudy

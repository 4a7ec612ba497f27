#include "core/export/export.h"

#include <fmt/core.h>

#include "core/export/bvh_writer.h"
#include "core/export/fbx_writer.h"
#include "core/export/glb_writer.h"
#include "core/export/npz_writer.h"
#include "core/io/files.h"
#include "core/io/project.h"
#include "core/take/edit.h"

namespace understudy {
namespace {

constexpr std::array<FormatInfo, 7> kFormats = {{{Format::Bvh, ".bvh", "BVH motion", true},
                                                 {Format::Glb, ".glb", "glTF binary", false},
                                                 {Format::Fbx, ".fbx", "FBX binary", true},
                                                 {Format::Npz, ".npz", "NumPy archive for SMPL tools", false},
                                                 {Format::Take, ".take", "Understudy take", false},
                                                 {Format::Png, ".png", "PNG strip of frames", false},
                                                 {Format::Mp4, ".mp4", "MP4 video", false}}};

// Blender lays a BVH's frames on its timeline one for one, and a new scene runs at 24 a second.
constexpr std::array<ExportPreset, 5> kPresets = {{{"Default", {}},
                                                   {"Blender", {.fps = 24, .unit = Unit::Metre, .rest_on_floor = true}},
                                                   {"Unity", {.unit = Unit::Metre}},
                                                   {"Unreal", {.unit = Unit::Centimetre, .up = UpAxis::Z}},
                                                   {"Godot", {.unit = Unit::Metre}}}};

Progress half_of(const Progress& progress, int half) {
  if (!progress) return {};
  return [&progress, half](float share) { return progress((static_cast<float>(half) + share) / 2); };
}

std::string encode_as_project(const Take& take) {
  Project project;
  project.takes.push_back(at_take_rate(take));
  return encode_project(project);
}

std::string encode_take(const Take& take, const Cast& cast, Format format, ExportOptions options,
                        const Progress& progress) {
  if (format == Format::Take) return encode_as_project(take);
  if (format == Format::Npz) return encode_npz(take.motion, options.fps, progress);
  if (format == Format::Glb) options = {.fps = options.fps, .unit = Unit::Metre};
  const BakeContent content = format == Format::Bvh ? BakeContent::BareSkeleton : BakeContent::Everything;
  const Bake bake = bake_take(take, cast, options, content, half_of(progress, 0));
  const Progress second_half = half_of(progress, 1);
  if (format == Format::Bvh) return encode_bvh(bake, options.rest_on_floor, second_half);
  return format == Format::Glb ? encode_glb(bake, second_half) : encode_fbx(bake, second_half);
}

void fill_draft(const Take& take, const Cast& cast, const PendingFile& file, Format format,
                const ExportOptions& options, const PictureWriters& pictures, const Progress& progress) {
  if (format != Format::Png && format != Format::Mp4) {
    file.write(encode_take(take, cast, format, options, progress));
  } else if (format == Format::Png && pictures.strip) {
    pictures.strip(take, cast.performer, file.path(), progress);
  } else if (format == Format::Mp4 && pictures.video) {
    pictures.video(take, cast.performer, file.path(), options.fps, progress);
  } else {
    throw InputError("this build draws no pictures");
  }
}

}  // namespace

std::span<const FormatInfo> export_formats() { return kFormats; }

std::span<const ExportPreset> export_presets() { return kPresets; }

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

void draft_export(const Take& take, const Cast& cast, const PendingFile& file, const ExportOptions& options,
                  const PictureWriters& pictures, const Progress& progress) {
  const Format format = format_of(file.destination());
  const std::string name = shown(file.destination());
  try {
    if (take.frames() == 0) throw InputError("the take has no frames yet");
    if (!(options.fps >= kLowestExportFps && options.fps <= kHighestExportFps)) {
      throw InputError(fmt::format("the frame rate must be from {} to {}", kLowestExportFps, kHighestExportFps));
    }
    if (options.in_place) {
      fill_draft(in_place(take), cast, file, format, options, pictures, progress);
    } else {
      fill_draft(take, cast, file, format, options, pictures, progress);
    }
  } catch (const InputError& error) {
    std::string message = error.what();
    const std::string draft = file.path().string();
    if (const std::size_t at = message.find(draft); at != std::string::npos) message.replace(at, draft.size(), name);
    throw InputError(message.find(name) == std::string::npos ? name + ": " + message : message);
  }
  report_progress(progress, 1);
}

void export_take(const Take& take, const Cast& cast, const std::filesystem::path& path, const ExportOptions& options,
                 const PictureWriters& pictures, const Progress& progress) {
  (void)format_of(path);
  PendingFile file(path);
  draft_export(take, cast, file, options, pictures, progress);
  file.commit();
}

}  // namespace understudy

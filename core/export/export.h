#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string_view>

#include "core/base/progress.h"
#include "core/retarget/cast.h"
#include "core/take/take.h"

namespace understudy {

enum class Format { Bvh, Glb, Fbx, Npz, Take, Png, Mp4 };

struct FormatInfo {
  Format format;
  std::string_view ending;  ///< With its dot.
  std::string_view label;
  bool has_units;  ///< Whether ExportOptions' unit and up axis apply; the other formats prescribe theirs.
};

[[nodiscard]] std::span<const FormatInfo> export_formats();

/// Judged by the ending, in any letter case. Throws InputError, listing the endings, if it is none of them.
[[nodiscard]] Format format_of(const std::filesystem::path& path);

enum class Unit { Metre, Centimetre, Millimetre, Inch };
enum class UpAxis { Y, Z };

[[nodiscard]] float metres_per(Unit unit);

inline constexpr float kLowestExportFps = 1;
inline constexpr float kHighestExportFps = 240;

struct ExportOptions {
  float fps = kTakeFps;
  Unit unit = Unit::Centimetre;
  UpAxis up = UpAxis::Y;
  bool in_place = false;  ///< Takes out the root's travel.
  /// BVH only: the root's offset is its standing height, so the rest pose stands on the floor. Right for tools that
  /// let position channels replace the offset, as Blender does, and wrong for those that add them.
  bool rest_on_floor = false;

  bool operator==(const ExportOptions&) const = default;
};

struct ExportPreset {
  std::string_view name;
  ExportOptions options;
};

/// Default, Blender, Unity, Unreal and Godot.
[[nodiscard]] std::span<const ExportPreset> export_presets();

/// Drawing is not core's job: whoever wants PNG or MP4 hands in the renderer's write_strip and write_video.
struct PictureWriters {
  std::function<void(const Take&, const Performer&, const std::filesystem::path&, const Progress&)> strip;
  std::function<void(const Take&, const Performer&, const std::filesystem::path&, float, const Progress&)> video;
};

/// Writes the format that the path's ending names. After an InputError or Cancelled, `path` is as it was.
void export_take(const Take& take, const Cast& cast, const std::filesystem::path& path,
                 const ExportOptions& options = {}, const PictureWriters& pictures = {}, const Progress& progress = {});

class PendingFile;

/// The same, but left for the caller to commit, so that several outputs appear together or not at all.
void draft_export(const Take& take, const Cast& cast, const PendingFile& file, const ExportOptions& options,
                  const PictureWriters& pictures, const Progress& progress = {});

}  // namespace understudy

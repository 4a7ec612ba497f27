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

enum class Format { Bvh, Glb, Fbx, Npz, Take, Png, Mp4, Vrma };

struct FormatInfo {
  Format format;
  std::string_view ending;  ///< With its dot.
  std::string_view label;
  bool has_units;  ///< Whether ExportOptions' unit and up axis apply; the other formats prescribe theirs.
};

/// Whether a format holds a whole scene, with meshes and any number of clips.
[[nodiscard]] inline bool holds_scene(Format format) { return format == Format::Glb || format == Format::Fbx; }

[[nodiscard]] std::span<const FormatInfo> export_formats();

/// Judged by the ending, in any letter case. Throws InputError, listing the endings, if it is none of them.
[[nodiscard]] Format format_of(const std::filesystem::path& path);

enum class Unit { Metre, Centimetre, Millimetre, Inch };
enum class UpAxis { Y, Z };
enum class BoneSet { Smpl, Mixamo, Unreal, Vrm };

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
  /// An FBX character goes out to FBX in its own unit and axes, whatever `unit` and `up` say.
  bool own_space = true;
  bool bare_root = false;       ///< Leaves out empty objects above the top bone, which Unreal would take for bones.
  bool mark_loops = false;      ///< Ends a loop's name in "-loop", which makes Godot loop it.
  bool cycle = false;           ///< Keeps only the best whole cycle; see cycled().
  bool root_motion = false;     ///< A root bone on the floor carries the travel and the turning.
  bool fingers = false;         ///< The default body has finger bones, and an NPZ has hand poses.
  bool animation_only = false;  ///< Leaves out meshes, props and cameras.
  bool smplx = false;           ///< An NPZ is laid out for SMPL-X, not SMPL-H.
  std::string name{};           ///< Of the first clip, in place of its take's.
  bool end_as_begun = false;    ///< A one-off action comes back into its first pose; see ended_as_begun().
  std::string actor{};          ///< Whose motion goes into a file that holds one body; the first actor's if empty.
  bool mirror = false;          ///< Exchanges left and right; see mirrored().
  BoneSet bone_names = BoneSet::Smpl;  ///< Of the default body.
  bool parent_items = false;           ///< An item hangs from the hand that holds it longest.

  bool operator==(const ExportOptions&) const = default;
};

struct ExportPreset {
  std::string_view name;
  ExportOptions options;
};

/// Default, Blender, Unity, Unreal and Godot.
[[nodiscard]] std::span<const ExportPreset> export_presets();

/// Drawing is not core's job: whoever wants PNG or MP4 hands in the renderer's write_strip and write_video.
/// They are given a performer for each actor.
struct PictureWriters {
  std::function<void(const Take&, std::span<const Performer>, const std::filesystem::path&, const Progress&)> strip;
  std::function<void(const Take&, std::span<const Performer>, const std::filesystem::path&, float, const Progress&)>
      video;
};

/// Writes the format that the path's ending names, and returns notices of what it could not carry. `cast` stands for
/// each actor who has no character of its own. After an InputError or Cancelled, `path` is as it was.
std::vector<std::string> export_take(const Take& take, const Cast& cast, const std::filesystem::path& path,
                                     const ExportOptions& options = {}, const PictureWriters& pictures = {},
                                     const Progress& progress = {});

/// The same with each take as a named clip. Only GLB, FBX and .take hold more than one.
std::vector<std::string> export_takes(std::span<const Take> takes, const Cast& cast, const std::filesystem::path& path,
                                      const ExportOptions& options = {}, const PictureWriters& pictures = {},
                                      const Progress& progress = {});

class PendingFile;

/// The same, but left for the caller to commit, so that several outputs appear together or not at all.
std::vector<std::string> draft_export(std::span<const Take> takes, const Cast& cast, const PendingFile& file,
                                      const ExportOptions& options, const PictureWriters& pictures,
                                      const Progress& progress = {});

/// The take with `actor` first, or the first actor if that is empty. If the others are to be left out, and nobody was
/// chosen, a notice says who is left. Throws InputError if the cast has no such actor.
[[nodiscard]] Take featuring(Take take, const std::string& actor, bool alone, std::vector<std::string>& notices);

/// Throws InputError if `path`'s format cannot hold that many clips.
void check_clip_count(const std::filesystem::path& path, std::size_t count);

}  // namespace understudy

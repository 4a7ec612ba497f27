#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "core/base/error.h"
#include "core/io/files.h"
#include "core/retarget/cast.h"
#include "core/retarget/clip.h"
#include "core/take/take.h"

namespace understudy {

// Everything here throws InputError, with the file's name, the place and the cause.

inline constexpr std::size_t kLargestModelFile = std::size_t{512} << 20U;  ///< Bytes.
inline constexpr int kMostBones = 1024;
inline constexpr double kLongestClipSeconds = 4 * 3600;

/// Runs a job that knows of no file, and puts the file's name before its complaints.
template <typename Job>
auto on_behalf_of(const std::filesystem::path& path, const Job& job) {
  try {
    return job();
  } catch (const InputError& error) {
    throw InputError(shown(path) + ": " + error.what());
  }
}

struct AnimationInfo {
  std::string name;
  double seconds = 0;
};

/// The animations of a motion file, or the takes of a .take file, in the file's order.
[[nodiscard]] std::vector<AnimationInfo> list_animations(const std::filesystem::path& path);

/// One animation as the file has it. `animation` is a name, or a number counted from 1; if it is empty, the first
/// animation in which something moves is read. `names`, if given, receives the names of them all.
[[nodiscard]] Clip read_clip(const std::filesystem::path& path, const std::string& animation = {},
                             std::vector<std::string>* names = nullptr);

struct ImportOptions {
  std::string animation;  ///< As for read_clip().
  BoneNames bones;        ///< Corrections to the automatic match.
  bool ground = false;    ///< Takes out drift in height.
  std::string actor{};    ///< Of a motion file with several skeletons; the first if empty.
};

struct Imported {
  Take take;                            ///< On the actor's skeleton, at the file's own rate: see at_take_rate().
  std::vector<std::string> animations;  ///< The names of all that the file has.
  std::vector<std::string> notices{};   ///< What was odd about the file, each with its name.
};

/// Reads, matches and retargets. From a .take file it gives one whole take.
[[nodiscard]] Imported import_motion(const std::filesystem::path& path, const ImportOptions& options = {});

/// Each of a file's animations, or each of its takes that has frames. There is at least one.
[[nodiscard]] std::vector<Imported> import_motions(const std::filesystem::path& path,
                                                   const ImportOptions& options = {});

/// A rigged model as the file has it. It need not be a humanoid until it is cast. A file with a skeleton and no mesh
/// gives a figure of sticks.
[[nodiscard]] Character read_character(const std::filesystem::path& path);

/// Reads, matches and casts.
[[nodiscard]] Cast load_cast(const std::filesystem::path& path, const BoneNames& corrections = {});

/// Reads a JSON object from joint names to bone names.
[[nodiscard]] BoneNames read_bone_names(const std::filesystem::path& path);

}  // namespace understudy

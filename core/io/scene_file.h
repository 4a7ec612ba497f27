#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "core/scene/scene.h"

namespace understudy {

inline constexpr std::size_t kLargestSceneFile = std::size_t{4} << 20U;  ///< Bytes.
inline constexpr int kDeepestSceneNesting = 16;
inline constexpr int kMostProps = 2000;
inline constexpr int kMostSteps = 10000;        ///< Likewise pushes, keys and points of the path.
inline constexpr float kLongestSeconds = 3600;  ///< Of all timed steps together.
inline constexpr float kFarthestMetres = 1000;  ///< From the origin, along any axis.

/// Reads and checks a scene file, and the models of its mesh props. Throws InputError with the line and the cause.
/// If more steps will follow the script, keys may lie past its end.
[[nodiscard]] Scene read_scene(const std::filesystem::path& path, bool more_steps = false);

/// The same for a file's bytes. `path` names it in messages and anchors the paths of models.
[[nodiscard]] Scene parse_scene(std::string_view bytes, const std::filesystem::path& path, bool more_steps = false);

/// Writes atomically, with the paths of models relative to `path`. Throws InputError, also for a scene that
/// read_scene() would refuse.
void write_scene(const Scene& scene, const std::filesystem::path& path);

}  // namespace understudy

#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "core/scene/limits.h"
#include "core/scene/scene.h"

namespace understudy {

/// Reads and checks a scene file, and the models of its mesh props. Throws InputError with the line and the cause.
/// If more steps will follow the script, keys may lie past its end.
[[nodiscard]] Scene read_scene(const std::filesystem::path& path, bool more_steps = false);

/// The same for a file's bytes. `path` names it in messages and anchors the paths of models.
[[nodiscard]] Scene parse_scene(std::string_view bytes, const std::filesystem::path& path, bool more_steps = false);

/// Writes atomically, with the paths of models relative to `path`. Throws InputError, also for a scene that
/// read_scene() would refuse.
void write_scene(const Scene& scene, const std::filesystem::path& path);

}  // namespace understudy

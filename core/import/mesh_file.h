#pragma once

#include <filesystem>

#include "core/scene/prop.h"

namespace understudy {

inline constexpr std::size_t kMostPropTriangles = 500000;
inline constexpr std::size_t kMostSceneTriangles = 10'000'000;  ///< Of all props' models, counting each use.

/// A mesh prop at the origin, named after its file. `up` is the file's up axis, 'y' or 'z'; given 0, it is the one that
/// the file declares. Where a format declares no axis or unit, they are guessed. Throws InputError.
[[nodiscard]] Prop read_mesh_prop(const std::filesystem::path& path, char up = 0);

}  // namespace understudy

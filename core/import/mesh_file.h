#pragma once

#include <filesystem>

#include "core/scene/prop.h"

namespace understudy {

inline constexpr std::size_t kMostPropTriangles = 500000;

/// A mesh prop at the origin from any model that Assimp reads, named after the file and at the model's own size.
/// Throws InputError.
[[nodiscard]] Prop read_mesh_prop(const std::filesystem::path& path);

}  // namespace understudy

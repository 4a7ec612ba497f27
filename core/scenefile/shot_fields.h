#pragma once

#include <filesystem>

#include "core/io/field.h"
#include "core/scene/scene.h"

namespace understudy {

/// The names of the fields of a scene file that shape a shot, beside its room and its script.
[[nodiscard]] std::vector<std::string_view> shot_fields();

/// Files are named relative to `folder`, and keys may lie up to `end` seconds.
void read_shot_fields(const Field& root, const std::filesystem::path& folder, float end, Scene& scene);
void write_shot_fields(const Scene& scene, const std::filesystem::path& folder, Json& document);

}  // namespace understudy

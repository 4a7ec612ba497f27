#pragma once

#include <filesystem>

#include "core/io/field.h"
#include "core/scene/scene.h"

namespace understudy {

/// Reads an actor's `keys` and `path`. Files are named relative to `folder`, and keys may lie up to `end` seconds.
void read_keys(const Field& root, const std::filesystem::path& folder, float end, Role& role);
void write_keys(const Role& role, Json& document);

}  // namespace understudy

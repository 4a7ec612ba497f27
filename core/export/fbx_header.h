#pragma once

#include <cstdint>

#include "core/export/bake.h"
#include "core/export/fbx_records.h"

namespace understudy {

/// A frame's time in FBX's ticks.
[[nodiscard]] std::int64_t fbx_time(const Bake& bake, int frame);

/// Writes all that comes before the definitions.
void write_fbx_header(FbxRecords& out, const Bake& bake);

}  // namespace understudy

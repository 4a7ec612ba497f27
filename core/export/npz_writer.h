#pragma once

#include <string>

#include "core/export/export.h"

namespace understudy {

/// A NumPy archive laid out like those of AMASS: SMPL-H or SMPL-X axis-angle poses, metres, Z up.
[[nodiscard]] std::string encode_npz(const Take& take, const ExportOptions& options, const Progress& progress = {});

}  // namespace understudy

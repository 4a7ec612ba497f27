#pragma once

#include <string>

#include "core/base/progress.h"
#include "core/motion/motion.h"

namespace understudy {

/// A NumPy archive laid out like those of AMASS: SMPL-H axis-angle poses, metres, Z up.
[[nodiscard]] std::string encode_npz(const Motion& motion, float fps, const Progress& progress = {});

}  // namespace understudy

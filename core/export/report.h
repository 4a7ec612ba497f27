#pragma once

#include <string>

#include "core/take/take.h"

namespace understudy {

/// The JSON of `--report`, with the props' paths at `fps`. `key_misses` has a distance in metres for each of the
/// scene's keys, or is empty.
[[nodiscard]] std::string encode_report(const Take& take, float fps, const std::vector<float>& key_misses = {},
                                        const std::vector<std::string>& notices = {});

}  // namespace understudy

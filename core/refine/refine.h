#pragma once

#include <vector>

#include "core/base/progress.h"
#include "core/director/perform.h"
#include "core/take/cut.h"

namespace understudy {

/// A copy of `take` whose frames after `first`, up to `last`, are planned afresh to pass through the keys of its scene
/// that fall there and along its path, and then simulated. All other frames stay as they were.
/// Throws InputError if the range is not in the take or a key is outside the take's time.
[[nodiscard]] Take refine(const std::shared_ptr<const Models>& models, const Take& take, int first, int last,
                          const Parameters& parameters, const Progress& progress);

/// Performs the scene's script, then refines the whole take.
[[nodiscard]] Take refine(const std::shared_ptr<const Models>& models, const Scene& scene, const Parameters& parameters,
                          const PerformOptions& options, const Progress& progress);

/// For each key of the take's scene, the metres by which its joint misses it.
[[nodiscard]] std::vector<float> key_misses(const Take& take);

/// A sentence for each key that the take misses noticeably, and one if it leaves out a part of the path.
[[nodiscard]] std::vector<std::string> missed_directions(const Take& take);

/// The edit that gives the actor time to walk the scene's path at its own pace; nothing if it has that already.
[[nodiscard]] std::optional<Cut> cut_for_path(const Take& take);

}  // namespace understudy

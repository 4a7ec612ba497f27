#pragma once

#include <span>

#include "core/planner/features.h"
#include "core/planner/planner.h"

namespace understudy {

/// The last kPrefixFrames of a motion at any rate, without contacts. A short motion is taken to begin at rest.
[[nodiscard]] Matrix encode_prefix(const Motion& prefix);

/// The rows of a predicted window from now on, bent to continue the real prefix in position and velocity.
/// The denoiser predicts a clean prefix, so a body that has strayed is led back to sound motion.
[[nodiscard]] Matrix joined(const Matrix& window, const Matrix& prefix);

/// Makes features whose first row is `now` into a motion: closes what is left of each target's error, as far as that
/// looks natural, and locks the feet. Targets may be on any frame of it.
[[nodiscard]] Motion finish_motion(Matrix features, const Pose& now, std::span<const Target> targets);

}  // namespace understudy

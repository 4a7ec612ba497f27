#pragma once

#include "core/planner/features.h"
#include "core/refine/passage.h"

namespace understudy {

/// The motion of a sampled track, at kPlanFps from the passage's first pose, with its feet locked. What is left of each
/// pin's miss is closed by moving the limb, then the trunk, then the whole body, as far as a body can.
[[nodiscard]] Motion bent_to(const Pins& pins, const Matrix& track, const Passage& passage);

}  // namespace understudy

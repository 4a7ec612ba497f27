#pragma once

#include "core/gaits/rendition.h"
#include "core/gaits/style.h"

namespace understudy {

// The clips between standing and a gait. `rest` is the idle's first pose, and `entry` is the first of the gait's loop.
// Each begins and ends on exactly one of the two, so an engine needs no cross-fade.

[[nodiscard]] Draft start_of(const GaitStyle::Gait& gait, const Pose& rest, const Pose& entry, const Rendition& render);
[[nodiscard]] Draft stop_of(const GaitStyle::Gait& gait, const Pose& rest, const Pose& entry, const Rendition& render);

/// Two steps on the spot, by `angle` radians to the left.
[[nodiscard]] Draft turn_of(const StepCycle& walk, const Pose& rest, float angle, const Rendition& render);

}  // namespace understudy

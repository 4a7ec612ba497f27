#pragma once

#include <functional>

#include "core/gaits/step_cycle.h"
#include "core/planner/features.h"

namespace understudy {

/// A cycle, taken along a path and over given prints. Its clock is the phase, which counts cycles.
struct Stepping {
  float first = 0;
  float last = 1;
  std::function<Stance(float phase)> path;
  /// Where a foot comes down in a cycle. It stays put between two prints that are the same.
  std::function<Stance(int side, int cycle)> print;
  /// 1 where the body moves as in the cycle, and 0 where it stands in `rest`.
  std::function<float(float phase)> vigour = [](float) { return 1.F; };
  Pose rest = standing_pose();
};

/// Once round a cycle, in a straight line from the origin.
[[nodiscard]] Stepping steadily(const StepCycle& cycle);

/// It is made to last a whole number of frames.
[[nodiscard]] Draft stepped(const StepCycle& cycle, const Stepping& stepping, float fps);

}  // namespace understudy

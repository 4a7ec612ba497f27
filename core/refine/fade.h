#pragma once

#include <span>

#include "core/motion/motion.h"
#include "core/scene/scene.h"

namespace understudy {

/// Fades from one motion to another of the same length that is in about the same place. A foot changes over while it
/// is in the air, and one that never is takes a step.
[[nodiscard]] std::vector<Pose> step_across(std::span<const Pose> from, std::span<const Pose> to, float fps);

/// Bends a motion through pose keys, whose times count from its first frame.
void bend_through(Motion& motion, std::vector<PoseKey> keys);

}  // namespace understudy

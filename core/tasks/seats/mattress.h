#pragma once

#include "core/motion/motion.h"
#include "core/physics/anatomy.h"
#include "core/scene/distance.h"

namespace understudy {

// A mattress is a bed's or a sofa's outline, whose `top` is where the body rests.

/// Of an action that goes from standing to lying on the back, the part from sitting on the floor.
[[nodiscard]] Motion from_sitting(const Motion& action);

/// An action between sitting and lying on the floor, begun from a pose on a mattress and kept on that, with its feet
/// toward `heading`. If its ends are `walled`, as by a sofa's arms, the knees bend to fit.
[[nodiscard]] Motion warped_to_bed(const Anatomy& anatomy, const Footprint& mattress, bool walled, const Pose& from,
                                   float heading, Motion action);

}  // namespace understudy

#pragma once

#include "core/acting/line.h"
#include "core/physics/anatomy.h"

namespace understudy {

/// Shifts the pelvis so that, over any second, the body's weight is over its feet. A captured subject is built
/// differently from the actor, and an edit moves the weight too.
void keep_balance(const Anatomy& anatomy, Motion& motion);

/// Whether a frame is at rest on both feet.
[[nodiscard]] bool is_planted(const Row& frame);

/// One step from a pose into the stance of a planted frame, while the rest of the body goes over to it. Empty if the
/// feet are within `tolerance` metres of that stance. Without it they would stay where the last action left them.
[[nodiscard]] Line step_into(const Anatomy& anatomy, const Row& frame, const Pose& from, float tolerance);

}  // namespace understudy

#pragma once

#include "core/motion/motion.h"

namespace understudy {

/// Finds the floor that a captured motion stands on, and puts that at zero. Soles that would sink into it are lifted,
/// and so is the body while another part of it would.
void stand_on_floor(Motion& motion);

/// Takes out slow changes in the height of whatever bears the body, and keeps its jumps.
void take_out_drift(Motion& motion);

/// Metres by which the body's support creeps up or down while it bears the body, as it does not on stairs. 0 if that is
/// no more than captures usually have.
[[nodiscard]] float height_drift(const Motion& motion);

}  // namespace understudy

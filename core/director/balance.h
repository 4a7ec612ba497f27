#pragma once

#include "core/physics/body_state.h"

namespace understudy {

/// Makes a plan's steps ones that a body can take. A bent or slowed action may lift a foot that still bears the weight,
/// or swing it through the other. So the hips are shifted over the feet, and a swinging foot goes round the standing
/// one. The footfalls and the first pose are kept. `level` is the height of the ground, metres.
void keep_balance(const Anatomy& anatomy, Motion& plan, float level);

}  // namespace understudy

#pragma once

#include "core/tasks/levels/stride.h"

namespace understudy {

/// A jump from both feet to both, onto, off or over something. World space.
struct Hop {
  Vec3 from = Vec3::Zero();  ///< On the ground between the ankles.
  Vec3 to = Vec3::Zero();
  Relief relief;
};

/// Walks up and jumps. The planner's rehearsal of a jump on the flat is bent to land at the mark, with its weight on a
/// parabola and its feet drawn up over whatever lies between.
/// The jump is tried in a simulation first. If the body fails there, even on whatever wire it may have, it is not made,
/// and `jumped` stays false.
Routine take_hop(Context& context, Hop hop, bool& jumped);

}  // namespace understudy

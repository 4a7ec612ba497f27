#pragma once

#include "core/motion/motion.h"
#include "core/physics/anatomy.h"

namespace understudy {

/// The frames that matter in sitting down. Played backward, rising has them too.
struct Sitting {
  int stirs = 0;     ///< It begins to move.
  int descends = 0;  ///< The pelvis starts down.
  int touches = 0;   ///< It meets the seat.
  float steps = 0;   ///< Metres that the feet go before that.

  [[nodiscard]] bool takes_steps() const { return steps > 0.4F; }
};

[[nodiscard]] Sitting sitting_of(const Motion& motion);

/// Bends a rise at the hips so that its weight is over its feet as it leaves the seat at frame `off`, but no more than
/// `most` radians from upright.
void lean_over_feet(const Anatomy& anatomy, Motion& rise, int off, float most);

/// Metres by which the nearer ankle is ahead of the pelvis.
[[nodiscard]] float heel_room(const Pose& pose);

}  // namespace understudy

#pragma once

#include "core/motion/motion.h"

namespace understudy {

/// The frames that matter in sitting down. Played backward, rising has them too.
struct Sitting {
  int stirs = 0;     ///< It begins to move.
  int descends = 0;  ///< The pelvis starts down.
  int touches = 0;   ///< It meets the seat.
  float steps = 0;   ///< Metres that the feet go before that.
};

[[nodiscard]] Sitting sitting_of(const Motion& motion);

/// Metres by which the nearer ankle is ahead of the pelvis.
[[nodiscard]] float heel_room(const Pose& pose);

}  // namespace understudy

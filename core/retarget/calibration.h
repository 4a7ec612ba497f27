#pragma once

#include "core/retarget/clip.h"

namespace understudy {

/// How to read a clip: what stays the same from frame to frame between its skeleton and the actor's.
struct Calibration {
  Quat to_y_up = Quat::Identity();
  float scale = 1;        ///< From the clip's unit to metres on a body with the actor's legs.
  int first_frame = 0;    ///< Past any T-pose that was put in front for reference.
  bool is_actor = false;  ///< The skeleton is the actor's own, in some unit.
  /// A bone's world rotation times this is its joint's, in the clip's axes.
  PerJoint<Quat> corrections;
};

/// Throws InputError if the skeleton has no human proportions.
[[nodiscard]] Calibration calibrate(const Clip& clip, const BoneMap& map);

}  // namespace understudy

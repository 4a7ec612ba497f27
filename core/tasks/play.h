#pragma once

#include "core/tasks/context.h"

namespace understudy {

/// An action that has been placed in the room, and how it is played.
struct Playing {
  std::string prompt;
  Motion motion;   ///< World space, at kPlanFps. See core/acting/warp.h.
  float rate = 1;  ///< Times its own tempo. The context's tempo is the caller's to put in.
  /// The frame of the step's moment. The rate gives a little for that to fall when it is due. The caller marks it.
  std::optional<float> moment{};
  float unplayed = 0;      ///< Frames at the end that only tell the plans where the body goes next.
  float ramp = 6;          ///< Frames in which the planner finds its own way into it.
  bool arms_busy = false;  ///< See Intent.
  /// Is told the frame that has been reached, may add to the intent, and gives false to end it there.
  std::function<bool(float)> each_frame{};
};

/// Has the planner follow a placed action, with targets that keep the pelvis on its way.
Routine play(Context& context, Playing playing);

/// How well the body could take up a placed action now: at which frame up to `last`, and how far off it is there, in
/// metres of the feet and their like.
struct Opening {
  int frame = 0;
  float gap = 0;
};
[[nodiscard]] Opening opening_in(const Context& context, const Motion& motion, int last);

}  // namespace understudy

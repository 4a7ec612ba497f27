#pragma once

#include <span>

#include "core/gaits/step_cycle.h"

namespace understudy {

/// How a style holds the body, in a form that can be put on any motion. Unlike a Demeanour it is not kept to what a
/// simulated body can balance, so a zombie's arms stay out when it runs.
struct Carriage {
  Carriage() { swing.fill(1); }

  Pose plain;                    ///< The mean pose without the style, facing +Z.
  Pose styled;                   ///< And with it.
  PerJoint<float> swing{};       ///< Scales how far each joint moves.
  std::array<float, 2> posed{};  ///< For each arm: 1 if it is held in a pose of its own, and 0 if it hangs or swings.
  float wider = 0;               ///< Metres by which each foot stands farther out.
  float ahead = 0;               ///< Metres by which the feet are farther ahead of the pelvis.
};

[[nodiscard]] Carriage carriage_between(const StepCycle& plain, const StepCycle& styled);

/// What these poses hold, as against standing at ease.
[[nodiscard]] Carriage carriage_of(std::span<const Pose> poses);

/// Changes all but the legs, which are left to be planted. `usual` is the pose about which the motion swings.
void put_on(std::span<Pose> poses, const Pose& usual, const Carriage& carriage);

[[nodiscard]] StepCycle carried(StepCycle cycle, const Carriage& carriage);

/// Facing +Z over the origin.
[[nodiscard]] Pose mean_of(std::span<const Pose> poses);

}  // namespace understudy

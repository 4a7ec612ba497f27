#pragma once

#include "core/acting/performance.h"
#include "core/scene/dials.h"

namespace understudy {

/// How an actor carries itself, whatever it does.
struct Demeanour {
  Demeanour() { posture.fill(Vec3::Zero()); }

  PerJoint<Vec3> posture;  ///< A rotation vector added to each joint above the hips, in its parent's frame.
  float crouch = 0;        ///< Metres by which a standing pelvis sinks.
  float swing = 1;         ///< Scales how far the trunk and arms are from rest.
  float tempo = 1;
  float stride = 1;

  bool operator==(const Demeanour&) const = default;
};

/// What sets a styled gait apart from a plain one, in a form that can be put on any action.
[[nodiscard]] Demeanour demeanour_between(const Line& plain, const Line& styled);

/// `guidance` is the planner's: it understates an example below its default, and exaggerates it above.
[[nodiscard]] Demeanour demeanour_of(const Dials& dials, float guidance);

[[nodiscard]] Demeanour combined(Demeanour one, const Demeanour& other);

/// Puts a demeanour's posture on a pose whose floor is at height 0. Arms that bear weight are left as they are, and all
/// arms are without `arms`.
void carry_as(Pose& pose, const Demeanour& demeanour, bool arms);

/// The same for every frame of an example.
void carry_as(Example& example, const Demeanour& demeanour, bool arms);

}  // namespace understudy

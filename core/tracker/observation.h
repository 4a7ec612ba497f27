#pragma once

#include "core/tracker/reference.h"
#include "core/tracker/signals.h"

namespace understudy {

/// What the policy sees, all in the body's heading frame: the body, its error, and the reference up to 0.6 s ahead.
/// `forces` are the contacts' on each link, `held` is the action that the servos hold now, and `assist` the assist
/// setting.
[[nodiscard]] Observation observe(const Anatomy& anatomy, const BodyState& state, const PerJoint<Vec3>& forces,
                                  const Reference& reference, const Action& held, float assist);

/// 0 to 1: how far the policy may move the arms off the plan. They are its to use only when the plan is low enough for
/// them to bear weight. This is also the last even observation.
[[nodiscard]] float arm_freedom(const Reference& reference);

}  // namespace understudy

#pragma once

#include "core/acting/traits.h"

namespace understudy {

// Edits of an example. Each keeps planted feet where they are.

[[nodiscard]] Motion mirrored(Motion motion);

/// `speed` times as fast. With `ballistic`, time in the air goes at `air_speed` instead, since gravity does not hurry.
[[nodiscard]] Motion retimed(const Motion& motion, float speed, bool ballistic = false, float air_speed = 1);

/// Scales how far the trunk and the arms turn from the first pose or, in a loop, from the mean one.
void scale_turns(Motion& motion, float factor, bool loops, bool trunk);

/// Scales how far the pelvis and the feet go from where they start: along the floor, down, and up.
void scale_travel(Motion& motion, float along, float down, float up);

/// Scales a gait's stride. At 0 it steps on the spot.
void scale_stride(Motion& motion, float factor);

/// Raises a gait's swinging feet to at least this height, and lowers its pelvis by that much. Metres.
void shape_steps(Motion& motion, float least_lift, float crouch);

/// Swings a wrist or an ankle about its shoulder or hip so that its highest point is at `height` metres.
void raise_limb(Motion& motion, Joint end, float height);
[[nodiscard]] float highest(const Motion& motion, Joint joint);

/// Likewise so that it reaches toward `direction`, radians to the left of ahead.
void point_limb(Motion& motion, Joint end, float direction);

/// Moves a jump's landing to `shift` from its start, as the first pose sees it.
void carry_jump(Motion& motion, const Vec2& shift);

}  // namespace understudy

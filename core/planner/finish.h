#pragma once

#include <span>

#include "core/planner/features.h"
#include "core/planner/planner.h"

namespace understudy {

/// The frame nearest a target's time, of a motion of that many; never the first, which is now.
[[nodiscard]] int nearest_frame(const Target& target, Eigen::Index frames);

/// Swings the part of the body beyond `pivot` so that `joint` moves by about `offset`.
void swing(Pose& pose, Joint pivot, Joint joint, const Vec3& offset);

/// The last kPrefixFrames of a motion at any rate, without contacts. A short motion is taken to begin at rest.
[[nodiscard]] Matrix encode_prefix(const Motion& prefix);

/// The rows of a predicted window or track from now on, bent to continue the real prefix in position and velocity.
/// The denoiser predicts a clean prefix, so a body that has strayed is led back to sound motion.
[[nodiscard]] Matrix joined(const Matrix& window, const Matrix& prefix);

/// Bidirectional root control. The root's way is integrated forward from each waypoint and backward from the next, and
/// blended from the one to the other, so that no drift builds up. The first row stands at `start`.
void blend_root_both_ways(Matrix& features, const Stance& start, std::span<const Target> waypoints);

/// Makes features whose first row is `now` into a motion: closes what is left of each target's error, as far as that
/// looks natural, and locks the feet. Targets may be on any frame of it.
[[nodiscard]] Motion finish_motion(Matrix features, const Pose& now, std::span<const Target> targets);

}  // namespace understudy

#pragma once

#include "core/motion/motion.h"

namespace understudy {

/// What a motion does, measured. Edits go by this, so they work on an action of any name. Metres and radians.
struct Traits {
  Vec2 velocity = Vec2::Zero();  ///< The mean, as the body sees it: to its left, and ahead.
  Vec2 shift = Vec2::Zero();     ///< From the first pose to the last, as the first sees it.
  float turn = 0;                ///< In all, to the left.
  float flight = 0;              ///< The most by which both feet leave the floor.
  float lift = 0;                ///< The most by which one foot is above the other.
  float dip = 0;                 ///< Of the pelvis, below where it starts.
  float bend = 0;                ///< Of the head, beyond that.
  float reach = 0;               ///< How far a hand gets from hanging at rest.
  float other_reach = 0;         ///< And the other hand.
  Joint foot = kRightAnkle;      ///< The one that is lifted.
  Joint hand = kRightWrist;      ///< The one that reaches.
  bool grounded = false;         ///< The trunk comes near the floor.

  [[nodiscard]] bool travels() const { return velocity.norm() > 0.2F; }
  [[nodiscard]] bool jumps() const { return flight > 0.07F; }
  [[nodiscard]] bool kicks() const { return lift > 0.25F; }
};

[[nodiscard]] Traits traits_of(const Motion& motion);

/// The last frame at which a motion that begins by going forward does only that; 0 if it does not begin so.
[[nodiscard]] int run_up_of(const Motion& motion);

/// Whether a pose is one that the actor has to get down to, and up from.
[[nodiscard]] bool is_low(const Pose& pose);

/// The height of the lower foot's lowest point.
[[nodiscard]] float clearance_of(const WorldPose& world);

/// How far a hand is from where it hangs at rest, as the chest sees it.
[[nodiscard]] float reach_of(const WorldPose& world, Joint wrist);

}  // namespace understudy

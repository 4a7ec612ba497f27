#pragma once

#include <algorithm>

#include "core/motion/pose.h"

// The tests of how a body is held, from the heights of its joints. `ground` is the height of what it stands on.
namespace understudy {

/// At about its full height: neither crouching nor stooping.
[[nodiscard]] inline bool stands_tall(const WorldPose& body, float ground) {
  constexpr float kTallPelvis = 0.85F;  // Metres.
  constexpr float kTallHead = 1.4F;
  return body.positions[kPelvis].y() - ground > kTallPelvis && body.positions[kHead].y() - ground > kTallHead;
}

/// It does not lie or crawl on the ground, and so can spare its arms.
[[nodiscard]] inline bool has_head_up(const WorldPose& body, float ground) {
  constexpr float kRaisedHead = 0.7F;  // Metres.
  return body.positions[kHead].y() > ground + kRaisedHead;
}

/// It may crouch or stoop, but has not to get up from the floor. Whoever stands tall is on its feet.
[[nodiscard]] inline bool is_on_feet(const WorldPose& body, float ground) {
  constexpr float kRaisedPelvis = 0.6F;  // Metres.
  return body.positions[kPelvis].y() > ground + kRaisedPelvis && has_head_up(body, ground);
}

/// Its legs are under it, on whatever level they are. This is for finding the ground, so it needs none.
[[nodiscard]] inline bool is_on_legs(const WorldPose& body) {
  constexpr float kOverAnkle = 0.55F;  // Metres from the lower ankle up to the pelvis.
  const float ankle = std::min(body.positions[kLeftAnkle].y(), body.positions[kRightAnkle].y());
  return body.positions[kPelvis].y() - ankle > kOverAnkle;
}

/// It sits or stands, and does not lie.
[[nodiscard]] inline bool has_trunk_up(const WorldPose& body) {
  constexpr float kOverPelvis = 0.33F;  // Metres up to the head.
  return body.positions[kHead].y() - body.positions[kPelvis].y() > kOverPelvis;
}

}  // namespace understudy

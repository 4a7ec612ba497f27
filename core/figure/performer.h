#pragma once

#include <functional>
#include <memory>

#include "core/figure/character.h"
#include "core/figure/hands.h"

namespace understudy {

/// A character and the way it takes on the actor's poses.
struct Performer {
  std::shared_ptr<const Character> character;
  std::function<std::vector<Transform>(const Pose&, const Hands&)> solve;

  /// The world transform of each of the character's bones.
  [[nodiscard]] std::vector<Transform> pose(const Pose& actor, const Hands& hands = {}) const {
    return solve(actor, hands);
  }
};

/// The default character, which takes poses as they are.
[[nodiscard]] Performer default_performer();

/// The same with no skin, which takes a while to make.
[[nodiscard]] Performer bare_default_performer();

/// The character's mesh in a pose, world space.
[[nodiscard]] Mesh skinned(const Performer& performer, const Pose& pose, const Hands& hands = {});

/// The same at a time in a take, with its fingers and with its hands on what they touch.
[[nodiscard]] Mesh skinned(const Performer& performer, const Take& take, double seconds, int actor = 0);

}  // namespace understudy

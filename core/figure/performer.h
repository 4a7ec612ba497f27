#pragma once

#include <functional>
#include <memory>

#include "core/figure/character.h"
#include "core/motion/pose.h"

namespace understudy {

/// A character and the way it takes on the actor's poses.
struct Performer {
  std::shared_ptr<const Character> character;
  /// The world transform of each of the character's bones.
  std::function<std::vector<Transform>(const Pose&)> pose;
};

/// The default character, which takes poses as they are.
[[nodiscard]] Performer default_performer();

/// The character's mesh in a pose, world space.
[[nodiscard]] Mesh skinned(const Performer& performer, const Pose& pose);

}  // namespace understudy

#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/figure/hands.h"
#include "core/motion/motion.h"
#include "core/retarget/bone_map.h"

namespace understudy {

/// An animation on another tool's skeleton, in that file's units and axes.
struct Clip {
  std::string name;
  std::vector<Bone> bones;
  float fps = 30;
  std::vector<Transform> world;  ///< Frame after frame, each with every bone's transform in world space.
  /// Each bone in world space with its keyed rotation at zero, or empty. A file that was saved in mid-motion has that
  /// as its rest, and this may be the T-pose.
  std::vector<Transform> unturned;
  bool seek_floor = false;             ///< Even if the skeleton is the actor's: the file only borrows it.
  std::vector<std::string> notices{};  ///< What was odd about the file.

  [[nodiscard]] int frames() const { return bones.empty() ? 0 : static_cast<int>(world.size() / bones.size()); }
  [[nodiscard]] std::span<const Transform> frame(int index) const {
    return std::span(world).subspan(static_cast<std::size_t>(index) * bones.size(), bones.size());
  }
};

/// The clip on the actor's skeleton, at the clip's rate: upright, scaled by leg length and standing on the floor.
/// A clip that is already on the actor's skeleton is copied as it is. `ground` takes out its drift in height.
/// Throws InputError if `map` is no humanoid's.
[[nodiscard]] Motion retarget(const Clip& clip, const BoneMap& map, bool ground = false);

/// The fingers in the clip's last `frames` frames. Empty if it has no fingers, or they never leave their rest.
[[nodiscard]] std::vector<Hands> finger_motion(const Clip& clip, const BoneMap& map, int frames);

}  // namespace understudy

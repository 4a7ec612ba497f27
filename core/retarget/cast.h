#pragma once

#include "core/figure/performer.h"
#include "core/retarget/bone_map.h"

namespace understudy {

/// A character fitted to the actor's part.
struct Cast {
  /// Upright, facing +Z, on the floor and at the scene's scale: its feet go where the actor's go.
  Performer performer = default_performer();
  /// How much the character was enlarged for that; 1 unless its legs are unlike the actor's. Exports undo it, so the
  /// character keeps its own size, and its strides and the props are scaled to suit.
  float enlargement = 1;
  bool is_default = true;
  int pelvis = kPelvis;  ///< Among its bones.
  /// The character as it was read was scaled by `unit` times `enlargement`, and then moved by `fit`.
  float unit = 1;
  Transform fit{};
  std::vector<std::string> notices{};                  ///< What could not be read, or is not drawn.
  std::array<int, 2> wrists{kLeftWrist, kRightWrist};  ///< Among its bones.
  std::vector<int> unmoved{};                          ///< See Retargeter::unmoved_bones().
  bool skin_on_root = false;  ///< Its file binds skin to one of those, which an export must therefore take along.
};

/// The default character without its skin, which takes a while to make. Enough for BVH, NPZ and .take files.
[[nodiscard]] Cast bare_default_cast();

/// Takes a character in any unit, up axis and rest pose. Throws InputError if `map` does not describe a humanoid.
[[nodiscard]] Cast cast_character(const Character& character, const BoneMap& map);

}  // namespace understudy

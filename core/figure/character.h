#pragma once

#include <string>

#include "core/figure/mesh.h"
#include "core/figure/prop_mesh.h"

namespace understudy {

struct Bone {
  std::string name;
  int parent = -1;  ///< An earlier bone, or -1.
  Transform rest;   ///< In its parent's frame, or in the world's if it has none.
  /// From the mesh's space to the bone's. Any scale of the original rig is folded in here.
  Eigen::Affine3f inverse_bind = Eigen::Affine3f::Identity();
};

/// The bones that move one vertex. The weights add up to 1.
struct Influence {
  std::array<std::uint16_t, 4> bones{};
  std::array<float, 4> weights{};
};

/// A skinned figure. With its bones at `world`, a vertex lies at the weighted sum of
/// world[bone] * inverse_bind * position. Metres, Y up.
struct Character {
  std::string name;
  std::vector<Bone> bones;
  Mesh mesh;
  std::vector<Influence> influences;  ///< One for each vertex.
};

/// The generated body. Its bones are the actor's 22 joints, in order, and it rests in their T-pose on the floor.
/// It is built on first use.
[[nodiscard]] const Character& default_character();

/// Every bone's rest transform in world space.
[[nodiscard]] std::vector<Transform> rest_in_world(const Character& character);

}  // namespace understudy

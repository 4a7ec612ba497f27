#pragma once

#include <span>
#include <string>

#include "core/figure/mesh.h"
#include "core/figure/prop_mesh.h"

namespace understudy {

struct Model;

struct Bone {
  std::string name;
  int parent = -1;  ///< An earlier bone, or -1.
  Transform rest;   ///< In its parent's frame, or in the world's if it has none.
  /// From the mesh's space to the bone's. Any scale of the original rig is folded in here.
  Eigen::Affine3f inverse_bind = Eigen::Affine3f::Identity();
  std::string role{};  ///< What the file itself says the bone is, as VRM does.
  int node = -1;       ///< In the character's model.
};

/// The bones that move one vertex. The weights add up to 1.
struct Influence {
  std::array<std::uint16_t, 4> bones{};
  std::array<float, 4> weights{};

  /// Keeps the four strongest.
  void add(int bone, float weight);
  void normalise();
};

/// A skinned figure. With its bones at `world`, a vertex lies at the weighted sum of
/// world[bone] * inverse_bind * position. Metres, Y up.
struct Character {
  std::string name;
  std::vector<Bone> bones;
  Mesh mesh;
  std::vector<Influence> influences;     ///< One for each vertex.
  std::shared_ptr<const Model> model{};  ///< The file that it was read from, if that has a mesh.
  std::vector<std::string> notices{};    ///< What could not be read.
};

/// The generated body. Its bones are the actor's 22 joints, in order, and then its fingers'. It rests in a T-pose on
/// the floor, and is built on first use.
[[nodiscard]] const Character& default_character();

/// Its bones alone, which take no time to make.
[[nodiscard]] std::vector<Bone> default_bones();

/// Every bone's rest transform in world space.
[[nodiscard]] std::vector<Transform> rest_in_world(std::span<const Bone> bones);
[[nodiscard]] inline std::vector<Transform> rest_in_world(const Character& character) {
  return rest_in_world(character.bones);
}

}  // namespace understudy

#pragma once

#include <assimp/scene.h>

#include <assimp/Importer.hpp>
#include <unordered_map>

#include "core/import/model_file.h"

namespace understudy {

/// Throws InputError.
[[nodiscard]] ModelFile read_with_assimp(const std::filesystem::path& path);

/// What Assimp has read, with its tree of nodes laid out parents first.
struct AssimpScene {
  struct Node {
    const aiNode* source = nullptr;
    std::string name;
    int parent = -1;
    int kept = -1;  ///< Its number in the model, which has none of Assimp's own nodes.
  };

  Assimp::Importer importer;
  const aiScene* scene = nullptr;
  std::vector<Node> nodes;
  std::unordered_map<std::string, int> by_name;

  /// The index of the first node of this name, or -1.
  [[nodiscard]] int find(const aiString& name) const {
    const auto found = by_name.find(name.C_Str());
    return found == by_name.end() ? -1 : found->second;
  }
};

[[nodiscard]] std::vector<ModelAnimation> assimp_animations(const std::shared_ptr<const AssimpScene>& read);

/// FBX rigs keep the bones' directions in pre-rotations, so that zero rotations give the pose they were built in.
[[nodiscard]] std::vector<Affine> unturned_pose(const AssimpScene& read);

/// One of Assimp's arrays as a range.
template <typename Item>
[[nodiscard]] std::span<const Item> listed(const Item* first, unsigned count) {
  return {first, first == nullptr ? 0 : count};
}

[[nodiscard]] Affine to_affine(const aiMatrix4x4& matrix);

/// Assimp splits an FBX node with pivots into a chain of nodes; only the last bears the plain name.
[[nodiscard]] bool is_pivot_helper(const std::string& name);

}  // namespace understudy

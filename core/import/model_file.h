#pragma once

#include <assimp/scene.h>

#include <assimp/Importer.hpp>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "core/figure/character.h"

namespace understudy {

/// Any model that Assimp reads, with its tree of nodes laid out parents first. For use within core/io.
class ModelFile {
 public:
  struct Node {
    const aiNode* source = nullptr;
    std::string name;
    int parent = -1;
    aiMatrix4x4 world;  ///< Into metres with Y up, as far as the file declares its unit and axes.
  };

  /// Throws InputError.
  explicit ModelFile(const std::filesystem::path& path);

  [[noreturn]] void fail(const std::string& cause) const;

  [[nodiscard]] bool is_fbx() const { return is_fbx_; }
  [[nodiscard]] const aiScene& scene() const { return *scene_; }
  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }
  /// What the root node is placed in.
  [[nodiscard]] const aiMatrix4x4& to_metres() const { return to_metres_; }
  /// The index of the first node of this name, or -1.
  [[nodiscard]] int find(const aiString& name) const;

  /// Each node's world matrix in the pose that the skin was bound in, which may not be the pose that was saved.
  [[nodiscard]] std::vector<aiMatrix4x4> bind_pose() const;

  /// The nodes that make up the skeleton, and those as bones that rest in `pose`.
  [[nodiscard]] std::vector<int> skeleton_nodes() const;
  [[nodiscard]] std::vector<Bone> bones(const std::vector<int>& skeleton, const std::vector<aiMatrix4x4>& pose) const;

 private:
  std::string source_;
  bool is_fbx_;
  Assimp::Importer importer_;
  const aiScene* scene_ = nullptr;
  aiMatrix4x4 to_metres_;
  std::vector<Node> nodes_;
  std::vector<int> by_name_;  ///< Indices of the nodes, sorted.
};

/// One of Assimp's arrays as a range.
template <typename Item>
[[nodiscard]] std::span<const Item> listed(const Item* first, unsigned count) {
  return {first, first == nullptr ? 0 : count};
}

[[nodiscard]] inline Vec3 to_vec3(const aiVector3D& v) { return {v.x, v.y, v.z}; }

/// Assimp splits an FBX node with pivots into a chain of nodes; only the last bears the plain name.
[[nodiscard]] bool is_pivot_helper(const std::string& name);

/// A matrix without its scale and shear.
[[nodiscard]] Transform rigid_part(const aiMatrix4x4& matrix);

}  // namespace understudy

#include "core/import/model_file.h"

#include <assimp/postprocess.h>
#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "core/base/error.h"
#include "core/import/import.h"
#include "core/io/files.h"
#include "core/io/text.h"

namespace understudy {
namespace {

constexpr std::size_t kMostNodes = 200000;

/// Assimp reports an FBX file's unit and up axis and applies neither.
aiMatrix4x4 declared_space(const aiScene& scene) {
  aiMatrix4x4 space;
  if (scene.mMetaData == nullptr) return space;
  float narrow = 0;
  double centimetres = 0;
  if (scene.mMetaData->Get("UnitScaleFactor", narrow)) {
    centimetres = narrow;
  } else if (!scene.mMetaData->Get("UnitScaleFactor", centimetres)) {
    return space;
  }
  if (centimetres > 1e-6 && centimetres < 1e6)
    aiMatrix4x4::Scaling(aiVector3D(static_cast<float>(centimetres / 100)), space);
  std::int32_t up = 1;
  scene.mMetaData->Get("UpAxis", up);
  return up == 2 ? aiMatrix4x4(1, 0, 0, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1) * space : space;
}

aiMatrix4x4 inverted(aiMatrix4x4 matrix) { return matrix.Inverse(); }

}  // namespace

bool is_pivot_helper(const std::string& name) { return name.find("_$AssimpFbx$") != std::string::npos; }

Transform rigid_part(const aiMatrix4x4& matrix) {
  const Vec3 y = Vec3(matrix.a2, matrix.b2, matrix.c2).normalized();
  const Vec3 z = Vec3(matrix.a1, matrix.b1, matrix.c1).cross(y).normalized();
  Transform transform{{matrix.a4, matrix.b4, matrix.c4}, Quat::Identity()};
  if (z.squaredNorm() > 0.5F) {
    Mat3 axes;
    axes << y.cross(z), y, z;
    transform.rotation = Quat(axes).normalized();
  }
  return transform;
}

ModelFile::ModelFile(const std::filesystem::path& path) : source_(shown(path)), is_fbx_(ending_of(path) == ".fbx") {
  check_readable(path, kLargestModelFile);
  importer_.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
  importer_.SetPropertyBool(AI_CONFIG_IMPORT_FBX_READ_CAMERAS, false);
  importer_.SetPropertyBool(AI_CONFIG_IMPORT_FBX_READ_LIGHTS, false);
  scene_ = importer_.ReadFile(path.string(), aiProcess_Triangulate);
  if (scene_ == nullptr || scene_->mRootNode == nullptr) {
    fail("damaged, cut short or not a model: " + one_line(importer_.GetErrorString()));
  }
  to_metres_ = declared_space(*scene_);
  std::vector<std::pair<const aiNode*, int>> waiting = {{scene_->mRootNode, -1}};
  while (!waiting.empty()) {
    const auto [node, parent] = waiting.back();
    waiting.pop_back();
    if (nodes_.size() == kMostNodes) fail(fmt::format("has more than the limit of {} nodes", kMostNodes));
    const aiMatrix4x4 world = (parent < 0 ? to_metres_ : nodes_[parent].world) * node->mTransformation;
    nodes_.push_back({node, node->mName.C_Str(), parent, world});
    for (unsigned i = node->mNumChildren; i > 0; --i) {
      waiting.emplace_back(node->mChildren[i - 1], static_cast<int>(nodes_.size()) - 1);
    }
  }
  by_name_.resize(nodes_.size());
  std::iota(by_name_.begin(), by_name_.end(), 0);
  std::ranges::stable_sort(by_name_, {}, [this](int node) -> const std::string& { return nodes_[node].name; });
}

void ModelFile::fail(const std::string& cause) const { throw InputError(source_ + ": " + cause); }

int ModelFile::find(const aiString& name) const {
  const auto name_of = [this](int node) { return std::string_view(nodes_[node].name); };
  const auto found = std::ranges::lower_bound(by_name_, std::string_view(name.C_Str()), {}, name_of);
  return found != by_name_.end() && name_of(*found) == name.C_Str() ? *found : -1;
}

std::vector<aiMatrix4x4> ModelFile::bind_pose() const {
  std::vector<aiMatrix4x4> pose;
  pose.reserve(nodes_.size());
  const aiMesh* skin = nullptr;
  aiMatrix4x4 skin_space;
  for (const Node& node : nodes_) {
    pose.push_back(node.world);
    for (const unsigned index : listed(node.source->mMeshes, node.source->mNumMeshes)) {
      const aiMesh* mesh = scene_->mMeshes[index];
      if (mesh->mNumBones <= (skin == nullptr ? 0 : skin->mNumBones)) continue;
      skin = mesh;
      skin_space = node.world;
    }
  }
  if (skin == nullptr) return pose;

  // In the bind pose every bone carries the skin to the same place.
  std::vector<const aiBone*> bound(nodes_.size());
  std::vector<aiMatrix4x4> carried;
  for (const aiBone* bone : listed(skin->mBones, skin->mNumBones)) {
    const int node = find(bone->mName);
    if (node < 0 || !std::isnormal(bone->mOffsetMatrix.Determinant())) continue;
    bound[node] = bone;
    carried.push_back(nodes_[node].world * bone->mOffsetMatrix);
  }
  const auto like_first = [&carried](const aiMatrix4x4& m) {
    return rigid_part(m).rotation.angularDistance(rigid_part(carried.front()).rotation) < radians(1);
  };
  if (std::ranges::all_of(carried, like_first)) return pose;

  const float scale = std::cbrt(std::abs(carried.front().Determinant() / skin_space.Determinant()));
  if (!std::isnormal(scale)) return pose;
  aiMatrix4x4 resize;
  skin_space *= aiMatrix4x4::Scaling(aiVector3D(scale), resize);
  for (std::size_t node = 1; node < nodes_.size(); ++node) {
    pose[node] = bound[node] != nullptr ? skin_space * inverted(bound[node]->mOffsetMatrix)
                                        : pose[nodes_[node].parent] * nodes_[node].source->mTransformation;
  }
  return pose;
}

std::vector<int> ModelFile::skeleton_nodes() const {
  std::vector<bool> skinned(nodes_.size());
  for (const aiMesh* mesh : listed(scene_->mMeshes, scene_->mNumMeshes)) {
    for (const aiBone* bone : listed(mesh->mBones, mesh->mNumBones)) {
      if (const int node = find(bone->mName); node >= 0) skinned[node] = true;
    }
  }
  // A childless node that holds a mesh is a thing, and the scene's own root only gathers what is in it.
  std::vector<int> skeleton;
  for (int node = 0; node < std::ssize(nodes_); ++node) {
    const aiNode& source = *nodes_[node].source;
    const bool thing = source.mNumMeshes > 0 && source.mNumChildren == 0 && nodes_[node].parent <= 0;
    const bool gathers = node == 0 && (nodes_[node].name == "RootNode" || nodes_[node].name == "ROOT");
    if (skinned[node] || !(thing || gathers || is_pivot_helper(nodes_[node].name))) skeleton.push_back(node);
  }
  if (std::ssize(skeleton) > kMostBones) fail(fmt::format("has more than the limit of {} bones", kMostBones));
  return skeleton;
}

std::vector<Bone> ModelFile::bones(const std::vector<int>& skeleton, const std::vector<aiMatrix4x4>& pose) const {
  std::vector<int> bone_of(nodes_.size(), -1);
  std::vector<Bone> out;
  for (const int node : skeleton) {
    int above = nodes_[node].parent;
    while (above >= 0 && bone_of[above] < 0) above = nodes_[above].parent;
    const Transform parent = above < 0 ? Transform() : rigid_part(pose[above]);
    const Transform world = rigid_part(pose[node]);
    if (!world.position.allFinite()) fail("a node's transform is not finite");
    bone_of[node] = static_cast<int>(out.size());
    out.push_back({valid_utf8(nodes_[node].name),
                   above < 0 ? -1 : bone_of[above],
                   {parent.to_local(world.position), (parent.rotation.conjugate() * world.rotation).normalized()},
                   Eigen::Affine3f(world.rotation.conjugate() * Eigen::Translation3f(-world.position))});
  }
  return out;
}

}  // namespace understudy

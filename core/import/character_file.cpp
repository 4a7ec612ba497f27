#include <fmt/core.h>

#include <algorithm>

#include "core/import/bvh_reader.h"
#include "core/import/import.h"
#include "core/import/model_file.h"
#include "core/io/files.h"

namespace understudy {
namespace {

constexpr std::size_t kMostCharacterVertices = 3'000'000;

/// Gathers a model's meshes into one skin, as they lie in its bind pose.
class SkinBuilder {
 public:
  explicit SkinBuilder(const ModelFile& model)
      : model_(model), pose_(model.bind_pose()), bone_of_(model.nodes().size(), -1) {
    const std::vector<int> skeleton = model.skeleton_nodes();
    character_.bones = model.bones(skeleton, pose_);
    for (int bone = 0; bone < std::ssize(skeleton); ++bone) bone_of_[skeleton[bone]] = bone;
  }

  Character build() {
    for (int node = 0; node < std::ssize(model_.nodes()); ++node) {
      const aiNode& source = *model_.nodes()[node].source;
      for (const unsigned mesh : listed(source.mMeshes, source.mNumMeshes)) add(*model_.scene().mMeshes[mesh], node);
    }
    Mesh& mesh = character_.mesh;
    if (!std::ranges::all_of(mesh.normals, [](const Vec3& n) { return n.squaredNorm() > 0.5F; })) compute_normals(mesh);
    return std::move(character_);
  }

 private:
  /// Keeps the four strongest.
  static void add_weight(Influence& influence, int bone, float weight) {
    auto* weakest = std::ranges::min_element(influence.weights);
    if (weight <= *weakest) return;
    *weakest = weight;
    influence.bones[weakest - influence.weights.begin()] = static_cast<std::uint16_t>(bone);
  }

  [[nodiscard]] Vec3 colour_of(const aiMesh& mesh, unsigned vertex) const {
    if (mesh.HasVertexColors(0) && model_.is_fbx()) {
      // FBX keeps vertex colours as they are displayed, and a material beside them.
      const aiColor4D& shown_colour = mesh.mColors[0][vertex];
      return Vec3(shown_colour.r, shown_colour.g, shown_colour.b).cwiseMax(0).cwiseMin(1).array().pow(2.2F);
    }
    aiColor4D colour(0.6F, 0.6F, 0.6F, 1);
    if (mesh.mMaterialIndex < model_.scene().mNumMaterials) {
      model_.scene().mMaterials[mesh.mMaterialIndex]->Get(AI_MATKEY_COLOR_DIFFUSE, colour);
    }
    if (mesh.HasVertexColors(0)) colour = colour * mesh.mColors[0][vertex];
    return Vec3(colour.r, colour.g, colour.b).cwiseMax(0).cwiseMin(1);
  }

  void add(const aiMesh& mesh, int node) {
    // A mesh with no skin rides on the bone above it; with no bone above, it is scenery.
    int carrier = node;
    while (carrier >= 0 && bone_of_[carrier] < 0) carrier = model_.nodes()[carrier].parent;
    if (!mesh.HasPositions() || (!mesh.HasBones() && carrier <= 0)) return;
    if (character_.influences.size() + mesh.mNumVertices > kMostCharacterVertices) {
      model_.fail(fmt::format("has more than the limit of {} vertices", kMostCharacterVertices));
    }
    std::vector<Influence> influences(mesh.mNumVertices);
    std::vector<aiMatrix4x4> carry(character_.bones.size());
    int fallback = carrier < 0 ? 0 : bone_of_[carrier];
    if (!carry.empty()) carry[fallback] = pose_[node];
    for (const aiBone* source : listed(mesh.mBones, mesh.mNumBones)) {
      const int at = model_.find(source->mName);
      if (at < 0) continue;
      if (source == mesh.mBones[0]) fallback = bone_of_[at];
      carry[bone_of_[at]] = pose_[at] * source->mOffsetMatrix;
      for (const aiVertexWeight& weight : listed(source->mWeights, source->mNumWeights)) {
        if (weight.mVertexId < mesh.mNumVertices)
          add_weight(influences[weight.mVertexId], bone_of_[at], weight.mWeight);
      }
    }
    const auto first = static_cast<std::uint32_t>(character_.influences.size());
    for (unsigned vertex = 0; vertex < mesh.mNumVertices; ++vertex) {
      if (std::ranges::max(influences[vertex].weights) <= 0) add_weight(influences[vertex], fallback, 1);
      add_vertex(mesh, vertex, influences[vertex], carry);
    }
    for (const aiFace& face : listed(mesh.mFaces, mesh.mNumFaces)) {
      const auto corners = listed(face.mIndices, face.mNumIndices);
      if (corners.size() != 3 || std::ranges::max(corners) >= mesh.mNumVertices) continue;
      character_.mesh.triangles.push_back({first + corners[0], first + corners[1], first + corners[2]});
    }
  }

  void add_vertex(const aiMesh& mesh, unsigned vertex, Influence influence, const std::vector<aiMatrix4x4>& carry) {
    const float total = influence.weights[0] + influence.weights[1] + influence.weights[2] + influence.weights[3];
    Vec3 position = Vec3::Zero();
    Vec3 normal = Vec3::Zero();
    for (std::size_t i = 0; i < 4; ++i) {
      influence.weights[i] /= total;
      if (influence.weights[i] == 0) continue;
      const aiMatrix4x4& matrix = carry[influence.bones[i]];
      position += influence.weights[i] * to_vec3(matrix * mesh.mVertices[vertex]);
      if (mesh.HasNormals()) normal += influence.weights[i] * to_vec3(aiMatrix3x3(matrix) * mesh.mNormals[vertex]);
    }
    if (!position.allFinite()) model_.fail("a vertex is not finite");
    character_.mesh.positions.push_back(position);
    character_.mesh.normals.push_back(normal.normalized());
    character_.mesh.colours.push_back(colour_of(mesh, vertex));
    character_.influences.push_back(influence);
  }

  const ModelFile& model_;
  std::vector<aiMatrix4x4> pose_;
  std::vector<int> bone_of_;  ///< For each node, or -1.
  Character character_;
};

}  // namespace

Character read_character(const std::filesystem::path& path) {
  Character character;
  if (ending_of(path) == ".bvh") {
    character.bones = parse_bvh(read_bytes(path, kLargestModelFile), shown(path)).bones;
  } else {
    const ModelFile model(path);
    if (model.skeleton_nodes().size() < 2) model.fail("has no skeleton; a character must be rigged");
    character = SkinBuilder(model).build();
  }
  character.name = path.stem().string();
  return character;
}

}  // namespace understudy

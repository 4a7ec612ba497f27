#include "core/import/assimp_reader.h"

#include <assimp/GltfMaterial.h>
#include <assimp/postprocess.h>

#include <algorithm>
#include <set>

#include "core/base/words.h"
#include "core/import/fbx_sampling.h"
#include "core/import/import.h"
#include "core/io/files.h"
#include "core/io/text.h"

namespace understudy {
namespace {

Vec3 to_vec3(const aiVector3D& v) { return {v.x, v.y, v.z}; }

/// The names of an FBX file's bones. Assimp does not tell them from its empty objects.
std::set<std::string> fbx_bone_names(std::string_view bytes) {
  using namespace std::string_view_literals;
  constexpr std::size_t kLongestName = 512;
  std::set<std::string> names;
  for (std::size_t at = bytes.find("LimbNode"); at != std::string_view::npos; at = bytes.find("LimbNode", at + 1)) {
    std::string_view before = bytes.substr(0, at).substr(at - std::min(at, kLongestName));
    if (constexpr auto kBinary = "\0\1ModelS\x08\0\0\0"sv; before.ends_with(kBinary)) {
      before.remove_suffix(kBinary.size());
      // The name follows its length, whose last byte is zero.
      names.emplace(before.substr(before.rfind('\0') + 1));
    } else if (const std::size_t start = before.rfind("\"Model::"); start != std::string_view::npos) {
      before.remove_prefix(start + "\"Model::"sv.size());
      if (before.find('\n') == std::string_view::npos) names.emplace(before.substr(0, before.find('"')));
    }
  }
  return names;
}

/// Newer versions of Assimp join a channel's name to its shape's, which is mostly the same: "smile.smile".
std::string morph_name(const std::string& name) {
  const std::string half = name.substr(0, name.size() / 2);
  return name == half + "." + half ? half : name;
}

/// What a glTF file has that does not come through Assimp.
std::vector<std::string> unread_of_gltf(std::string_view bytes) {
  std::vector<std::string> unread;
  if (bytes.find("\"alphaCutoff\"") != std::string_view::npos) unread.emplace_back("alpha cutoffs");
  const std::size_t open = bytes.find('[', bytes.find("\"extensionsUsed\""));
  std::string_view list = open == std::string_view::npos ? "" : bytes.substr(open, bytes.find(']', open) - open);
  for (std::size_t start = 0; (start = list.find('"') + 1) > 0;) {
    const std::string_view name = list.substr(start, list.find('"', start) - start);
    if (name != "KHR_draco_mesh_compression" && name != "KHR_mesh_quantization")
      unread.push_back("the extension " + one_line(name));
    list.remove_prefix(std::min(start + name.size() + 1, list.size()));
  }
  return unread;
}

class AssimpReader {
 public:
  explicit AssimpReader(const std::filesystem::path& path) : path_(path), is_fbx_(ending_of(path) == ".fbx") {}

  ModelFile read() {
    Assimp::Importer& importer = read_->importer;
    importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
    const bool is_gltf = ending_of(path_).starts_with(".gl") || ending_of(path_).starts_with(".vrm");
    const std::string bytes = is_fbx_ || is_gltf ? read_bytes(path_, kLargestModelFile) : "";
    const std::optional<std::string> sampled = is_fbx_ ? with_curves_sampled(bytes) : std::nullopt;
    scene_ = read_->scene =
        sampled ? importer.ReadFileFromMemory(sampled->data(), sampled->size(), aiProcess_Triangulate, "fbx")
                : importer.ReadFile(path_.string(), aiProcess_Triangulate);
    if (scene_ == nullptr || scene_->mRootNode == nullptr) {
      throw InputError("damaged, cut short or not a model: " + one_line(importer.GetErrorString()));
    }
    // An FBX file's root has no transform. From 5.4 on Assimp puts the axes there, which read_space sees to.
    if (is_fbx_) scene_->mRootNode->mTransformation = aiMatrix4x4();
    model().origin = is_fbx_ ? Model::Origin::Fbx : Model::Origin::Other;
    read_space();
    read_nodes(is_fbx_ ? fbx_bone_names(bytes) : std::set<std::string>());
    if (is_gltf) model().unread = unread_of_gltf(bytes);
    for (const aiMaterial* material : listed(scene_->mMaterials, scene_->mNumMaterials)) read_material(*material);
    for (const AssimpScene::Node& node : read_->nodes) {
      if (node.kept >= 0 && node.source->mNumMeshes > 0) model().nodes[node.kept].shape = read_shape(*node.source);
    }
    file_.animations = assimp_animations(read_);
    if (is_fbx_) file_.unturned = unturned_pose(*read_);
    if (scene_->mNumCameras > 0) model().unread.push_back(counted(scene_->mNumCameras, "camera"));
    if (scene_->mNumLights > 0) model().unread.push_back(counted(scene_->mNumLights, "light"));
    return std::move(file_);
  }

 private:
  Model& model() { return file_.model; }

  /// An FBX file's unit and up axis.
  void read_space() {
    if (scene_->mMetaData == nullptr) return;
    float narrow = 0;
    double centimetres = 0;
    if (scene_->mMetaData->Get("UnitScaleFactor", narrow)) {
      centimetres = narrow;
    } else if (!scene_->mMetaData->Get("UnitScaleFactor", centimetres)) {
      return;
    }
    if (centimetres > 1e-6 && centimetres < 1e6) model().metres_per_unit = static_cast<float>(centimetres / 100);
    std::int32_t up = 1;
    scene_->mMetaData->Get("UpAxis", up);
    model().z_up = up == 2;
  }

  void read_nodes(const std::set<std::string>& bones) {
    std::vector<AssimpScene::Node>& nodes = read_->nodes;
    struct Waiting {
      const aiNode* node;
      int parent;
      int kept_parent;
      aiMatrix4x4 skipped;  ///< The product of the nodes since that one.
    };
    std::vector<Waiting> waiting = {{scene_->mRootNode, -1, -1, {}}};
    while (!waiting.empty()) {
      const auto [node, parent, kept_parent, skipped] = waiting.back();
      waiting.pop_back();
      if (nodes.size() == kMostNodes)
        throw InputError("has more than the limit of " + std::to_string(kMostNodes) + " nodes");
      const int index = static_cast<int>(nodes.size());
      const std::string name = node->mName.C_Str();
      const bool gathers = parent < 0 && (name == "RootNode" || name == "ROOT");
      const bool kept = node->mNumMeshes > 0 || !(gathers || is_pivot_helper(name));
      const aiMatrix4x4 local = skipped * node->mTransformation;
      nodes.push_back({node, name, parent, kept ? static_cast<int>(model().nodes.size()) : -1});
      read_->by_name.try_emplace(name, index);
      if (kept)
        model().nodes.push_back({name, kept_parent, placement_of(to_affine(local)), bones.contains(name), index});
      for (unsigned i = node->mNumChildren; i > 0; --i) {
        waiting.push_back(
            {node->mChildren[i - 1], index, kept ? nodes[index].kept : kept_parent, kept ? aiMatrix4x4() : local});
      }
    }
  }

  /// Paths are those of the machine that wrote the file, so the image is sought wherever tools put them.
  [[nodiscard]] std::string picture_bytes(const aiString& named, const std::filesystem::path& name) const {
    if (const aiTexture* held = scene_->GetEmbeddedTexture(named.C_Str()); held != nullptr && held->mHeight == 0) {
      return {reinterpret_cast<const char*>(held->pcData), held->mWidth};
    }
    const std::filesystem::path folder = path_.parent_path();
    const std::filesystem::path file = name.filename();
    for (const auto& place :
         {folder / name, folder / file, folder / (path_.stem().string() + ".fbm") / file, folder / "textures" / file,
          folder / "Textures" / file, folder / "../textures" / file, folder / "../Textures" / file}) {
      std::error_code ignored;
      if (!std::filesystem::is_regular_file(place, ignored)) continue;
      Picture picture{"", read_bytes(place, kLargestModelFile)};
      if (longer_side(picture)) return std::move(picture.bytes);
    }
    return {};
  }

  /// Its number, or -1.
  int picture_named(const aiString& named) {
    const auto [known, fresh] = pictures_.try_emplace(named.C_Str(), -1);
    if (!fresh) return known->second;
    const aiTexture* held = scene_->GetEmbeddedTexture(named.C_Str());
    std::string name =
        valid_utf8(held != nullptr && held->mFilename.length > 0 ? held->mFilename.C_Str() : named.C_Str());
    std::ranges::replace(name, '\\', '/');
    std::string bytes = picture_bytes(named, name);
    if (bytes.empty()) {
      file_.notices.push_back("the image " + in_quotes(std::filesystem::path(name).filename().string()) +
                              " was not found, or is no PNG, JPEG, TGA or BMP");
      return -1;
    }
    return known->second = file_.add_picture({std::filesystem::path(name).stem().string(), std::move(bytes)});
  }

  void read_material(const aiMaterial& source) {
    using Slot = Model::Slot;
    aiColor3D colour(0.6F, 0.6F, 0.6F);
    aiColor3D emission(0, 0, 0);
    Model::Material material{source.GetName().C_Str()};
    source.Get(AI_MATKEY_COLOR_DIFFUSE, colour);
    source.Get(AI_MATKEY_COLOR_EMISSIVE, emission);
    source.Get(AI_MATKEY_OPACITY, material.opacity);
    source.Get(AI_MATKEY_ROUGHNESS_FACTOR, material.roughness);
    material.colour = Vec3(colour.r, colour.g, colour.b).cwiseMax(0).cwiseMin(1);
    material.emission = Vec3(emission.r, emission.g, emission.b).cwiseMax(0).cwiseMin(1);
    material.roughness = std::clamp(material.roughness, 0.F, 1.F);
    // Exporters disagree on which way transparency runs, and none means to hide a whole material.
    if (!(material.opacity > 0 && material.opacity < 1)) material.opacity = 1;
    for (const auto& [slot, type] : {std::pair{Slot::Colour, aiTextureType_DIFFUSE},
                                     {Slot::Colour, aiTextureType_BASE_COLOR},
                                     {Slot::Normal, aiTextureType_NORMALS},
                                     {Slot::Normal, aiTextureType_NORMAL_CAMERA},
                                     {Slot::Normal, aiTextureType_HEIGHT},
                                     {Slot::Emission, aiTextureType_EMISSIVE},
                                     {Slot::Occlusion, aiTextureType_AMBIENT},
                                     {Slot::Specular, aiTextureType_SPECULAR},
                                     {Slot::Gloss, aiTextureType_SHININESS},
                                     {Slot::Opacity, aiTextureType_OPACITY}}) {
      aiString named;
      if (source.GetTexture(type, 0, &named) != aiReturn_SUCCESS) continue;
      if (const int picture = picture_named(named); picture >= 0) material.pictures.try_emplace(slot, picture);
    }
    // In FBX a picture takes the colour's place.
    if (is_fbx_ && material.pictures.contains(Slot::Colour)) material.colour.setOnes();
    material.see_through = material.pictures.contains(Slot::Opacity);
    if (aiString mode; source.Get(AI_MATKEY_GLTF_ALPHAMODE, mode) == aiReturn_SUCCESS) {
      material.see_through = mode != aiString("OPAQUE");
      source.Get(AI_MATKEY_METALLIC_FACTOR, material.metal);
      source.Get(AI_MATKEY_TWOSIDED, material.two_sided);
    }
    model().materials.push_back(std::move(material));
  }

  [[nodiscard]] Model::Piece read_piece(const aiMesh& source) const {
    Model::Piece piece;
    Mesh& mesh = piece.mesh;
    const unsigned count = source.mNumVertices;
    if (source.mMaterialIndex < scene_->mNumMaterials) piece.material = static_cast<int>(source.mMaterialIndex);
    for (const aiVector3D& v : listed(source.mVertices, count)) mesh.positions.push_back(to_vec3(v));
    for (const aiVector3D& v : listed(source.mNormals, count)) mesh.normals.push_back(to_vec3(v));
    // FBX keeps vertex colours as they are displayed.
    for (const aiColor4D& c : listed(source.mColors[0], count)) {
      mesh.colours.emplace_back(Vec3(c.r, c.g, c.b).cwiseMax(0).cwiseMin(1).array().pow(is_fbx_ ? 2.2F : 1));
    }
    for (unsigned set = 0; source.HasTextureCoords(set); ++set) {
      std::vector<Vec2>& uvs = piece.uvs.emplace_back();
      for (const aiVector3D& uv : listed(source.mTextureCoords[set], count)) uvs.emplace_back(uv.x, 1 - uv.y);
    }
    for (const aiFace& face : listed(source.mFaces, source.mNumFaces)) {
      if (face.mNumIndices != 3) continue;
      // Each corner of an FBX polygon is a vertex of its own here, so only triangles of one polygon share any.
      const unsigned* at = face.mIndices;
      piece.continues.push_back(is_fbx_ && !mesh.triangles.empty() && mesh.triangles.back()[0] == at[0] &&
                                mesh.triangles.back()[2] == at[1]);
      mesh.triangles.push_back({at[0], at[1], at[2]});
    }
    for (const aiAnimMesh* target : listed(source.mAnimMeshes, source.mNumAnimMeshes)) {
      Model::Morph& morph = piece.morphs.emplace_back(Model::Morph{morph_name(target->mName.C_Str())});
      const auto shifted = listed(target->mVertices, std::min<unsigned>(target->mNumVertices, mesh.positions.size()));
      for (std::uint32_t vertex = 0; vertex < shifted.size(); ++vertex) {
        if (shifted[vertex] == source.mVertices[vertex]) continue;
        morph.vertices.push_back(vertex);
        morph.shifts.push_back(to_vec3(shifted[vertex] - source.mVertices[vertex]));
      }
    }
    return piece;
  }

  Model::Shape read_shape(const aiNode& node) {
    Model::Shape shape{node.mName.C_Str()};
    for (const unsigned index : listed(node.mMeshes, node.mNumMeshes)) {
      const aiMesh& source = *scene_->mMeshes[index];
      Model::Piece piece = read_piece(source);
      for (const aiBone* bone : listed(source.mBones, source.mNumBones)) {
        const int found = read_->find(bone->mName);
        const int kept = found < 0 ? -1 : read_->nodes[found].kept;
        if (kept < 0) continue;
        model().nodes[kept].is_bone = true;
        const int joint = static_cast<int>(std::ranges::find(shape.joints, kept) - shape.joints.begin());
        if (joint == std::ssize(shape.joints)) {
          shape.joints.push_back(kept);
          shape.inverse_binds.push_back(to_affine(bone->mOffsetMatrix));
        }
        for (const aiVertexWeight& weight : listed(bone->mWeights, bone->mNumWeights)) {
          piece.weights.push_back({weight.mVertexId, joint, weight.mWeight});
        }
      }
      file_.add_piece(shape, std::move(piece));
    }
    return shape;
  }

  std::filesystem::path path_;
  bool is_fbx_;
  std::shared_ptr<AssimpScene> read_ = std::make_shared<AssimpScene>();
  const aiScene* scene_ = nullptr;
  ModelFile file_;
  std::map<std::string, int> pictures_;
};

}  // namespace

bool is_pivot_helper(const std::string& name) { return name.find("_$AssimpFbx$") != std::string::npos; }

Affine to_affine(const aiMatrix4x4& matrix) {
  Affine affine = Affine::Identity();
  for (int row = 0; row < 3; ++row) {
    for (int column = 0; column < 4; ++column) affine(row, column) = matrix[row][column];
  }
  return affine;
}

ModelFile read_with_assimp(const std::filesystem::path& path) { return AssimpReader(path).read(); }

}  // namespace understudy

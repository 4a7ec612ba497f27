#include <algorithm>

#include "core/base/words.h"
#include "core/import/import.h"
#include "core/import/model_file.h"

namespace understudy {
namespace {

/// Adds a piece that is in world space already. `bones` has a bone for each of its shape's joints.
void add_to_skin(Character& character, const Model& model, Model::Piece piece, std::span<const int> bones,
                 int carrier) {
  Model::Material material{"", Vec3::Constant(0.6F)};
  if (piece.material >= 0) material = model.materials[piece.material];
  Patch patch{character.mesh.triangles.size(), piece.mesh.triangles.size(), nullptr, material.see_through,
              material.two_sided};
  if (const auto found = material.pictures.find(Model::Slot::Colour);
      found != material.pictures.end() && !piece.uvs.empty()) {
    patch.picture = model.pictures[found->second];
  }
  Mesh& mesh = piece.mesh;
  // FBX does not say how vertex colours and materials combine, and tools show one or the other.
  if (model.origin == Model::Origin::Fbx && patch.picture) mesh.colours.clear();
  if (model.origin == Model::Origin::Fbx && !mesh.colours.empty()) material.colour.setOnes();
  mesh.colours.resize(mesh.positions.size(), Vec3::Ones());
  for (Vec3& colour : mesh.colours) colour = colour.cwiseProduct(material.colour).cwiseMax(0).cwiseMin(1);
  for (const Model::Morph& morph : piece.morphs) {
    for (std::size_t i = 0; morph.weight != 0 && i < morph.vertices.size(); ++i) {
      mesh.positions[morph.vertices[i]] += morph.weight * morph.shifts[i];
    }
  }
  if (!std::ranges::all_of(mesh.positions, [](const Vec3& p) { return p.allFinite(); }))
    throw InputError("a vertex is not finite");
  if (mesh.normals.empty()) compute_normals(mesh);
  for (Influence influence : influences_of(piece)) {
    for (std::uint16_t& bone : influence.bones)
      bone = static_cast<std::uint16_t>(bones.empty() ? carrier : bones[bone]);
    if (bones.empty()) influence.weights[0] = 1;
    character.influences.push_back(influence);
  }
  append(character.mesh, mesh);
  std::vector<Vec2>& uvs = character.mesh.uvs;
  if (patch.picture) uvs.insert(uvs.end(), piece.uvs.front().begin(), piece.uvs.front().end());
  uvs.resize(character.mesh.positions.size(), Vec2::Zero());
  character.mesh.patches.push_back(std::move(patch));
}

}  // namespace

Character character_of(ModelFile file) {
  Character character;
  character.bones = bones_of(file.model);
  if (character.bones.size() < 2) throw InputError("has no skeleton; a character must be rigged");
  Model flat = file.model;
  rebind(flat, std::vector<Affine>(flat.nodes.size(), Affine::Identity()), flat.to_metres());
  std::vector<int> bone_of(flat.nodes.size(), -1);
  for (int bone = 0; bone < std::ssize(character.bones); ++bone) bone_of[character.bones[bone].node] = bone;
  for (std::size_t i = 0; i < flat.nodes.size(); ++i) {
    Model::Node& node = flat.nodes[i];
    // A mesh with no skin rides on the bone above it; with no bone above, it is scenery.
    if (bone_of[i] < 0 && node.parent >= 0) bone_of[i] = bone_of[node.parent];
    if (!node.shape || (node.shape->joints.empty() && bone_of[i] < 0)) continue;
    std::vector<int> bones = node.shape->joints;
    for (int& joint : bones) joint = std::max(bone_of[joint], 0);
    for (Model::Piece& piece : node.shape->pieces) add_to_skin(character, flat, std::move(piece), bones, bone_of[i]);
  }
  character.notices = std::move(file.notices);
  for (Patch& patch : character.mesh.patches) {
    if (!patch.picture || longer_side(*patch.picture)) continue;
    const std::string notice =
        "the image " + in_quotes(patch.picture->name) + " is not drawn, as it is no PNG, JPEG, TGA or BMP";
    if (std::ranges::count(character.notices, notice) == 0) character.notices.push_back(notice);
    patch.picture = nullptr;
  }
  character.model = std::make_shared<const Model>(std::move(file.model));
  return character;
}

}  // namespace understudy

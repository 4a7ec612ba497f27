#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>

#include "core/figure/character.h"
#include "core/figure/picture.h"

namespace understudy {

using Affine = Eigen::Affine3f;

/// Scales, then turns, then shifts.
struct Placement {
  Vec3 position = Vec3::Zero();
  Quat rotation = Quat::Identity();
  Vec3 scale = Vec3::Ones();

  [[nodiscard]] Affine matrix() const;
};

/// A matrix without its shear. A mirror can be put on any axis: it is put where `like` has it, if that fits.
[[nodiscard]] Placement placement_of(const Affine& matrix, const Vec3& like = Vec3::Ones());

/// A matrix without its scale and shear.
[[nodiscard]] Transform rigid_part(const Affine& matrix);

/// A user's model as its file has it, in the file's unit and axes: what an export has to give back.
struct Model {
  enum class Origin { Made, Gltf, Fbx, Other };
  enum class Slot { Colour, Normal, Emission, Occlusion, MetalAndRoughness, Specular, Gloss, Opacity };

  struct Material {
    std::string name;
    Vec3 colour = Vec3::Ones();  ///< Linear, as is `emission`.
    Vec3 emission = Vec3::Zero();
    float opacity = 1;
    float metal = 0;
    float roughness = 0.7F;
    bool see_through = false;  ///< The colour picture's opacity counts.
    bool two_sided = false;
    std::map<Slot, int> pictures{};
  };

  /// A blend shape, with only the vertices that it moves.
  struct Morph {
    std::string name;
    float weight = 0;
    std::vector<std::uint32_t> vertices{};
    std::vector<Vec3> shifts{};
  };

  struct Weight {
    std::uint32_t vertex = 0;
    int joint = 0;  ///< Among its shape's.
    float share = 0;
  };

  /// Triangles of one material. The mesh may lack normals and colours.
  struct Piece {
    Mesh mesh;
    std::vector<std::vector<Vec2>> uvs{};  ///< Sets of one for each vertex; (0, 0) is a picture's top left.
    std::vector<bool> continues{};         ///< For each triangle, or empty: it is of one polygon with the last.
    std::vector<Weight> weights{};         ///< Those of a vertex add up to 1.
    std::vector<Morph> morphs{};           ///< Every piece of a shape has the same ones.
    int material = -1;
  };

  /// A skinned vertex lies at the weighted sum of world[joint] * inverse_bind * position, and any other at its node's.
  struct Shape {
    std::string name;
    std::vector<Piece> pieces{};
    std::vector<int> joints{};  ///< Nodes.
    std::vector<Affine> inverse_binds{};
  };

  struct Node {
    std::string name;
    int parent = -1;  ///< An earlier node, or -1.
    Placement local{};
    bool is_bone = false;
    int source = -1;  ///< Its number in the file that it came from.
    std::string role{};
    std::optional<Shape> shape{};
    std::optional<float> focal_length{};  ///< Of a camera that looks along its -Z: millimetres on a frame 36 wide.
  };

  /// A glTF file whole, with all its buffers and pictures in `binary`, so that an export can add to it.
  struct Document {
    std::string json;
    std::string binary;
  };

  Origin origin = Origin::Made;
  float metres_per_unit = 1;
  bool z_up = false;
  bool faces_back = false;  ///< The format prescribes that a figure faces -Z.
  std::vector<Node> nodes;
  std::vector<Material> materials;
  std::vector<std::shared_ptr<const Picture>> pictures;
  std::shared_ptr<const Document> document;
  std::vector<std::string> unread;  ///< What the file has and only `document` keeps, such as "3 animations".

  /// Into metres with Y up, as far as the file declares its unit and axes.
  [[nodiscard]] Affine to_metres() const;
  /// Each node's matrix in the file's space.
  [[nodiscard]] std::vector<Affine> worlds() const;
  /// Whether `node` is `ancestor` or lies below it.
  [[nodiscard]] bool is_within(int node, int ancestor) const;
};

/// Moves each node to its `rest` in the file's space, and each vertex as it lies now by `move`. Afterwards a skinned
/// vertex is in its node's frame, like any other.
void rebind(Model& model, const std::vector<Affine>& rest, const Affine& move);

/// The four strongest weights of each vertex, on the shape's joints.
[[nodiscard]] std::vector<Influence> influences_of(const Model::Piece& piece);

}  // namespace understudy

#pragma once

#include "core/figure/model.h"
#include "core/import/gltf_value.h"
#include "core/io/bytes.h"

namespace understudy {

/// A glTF document with one buffer, being added to.
class GlbDocument {
 public:
  enum Component { kUnsignedShort = 5123, kUnsignedInt = 5125, kFloat = 5126 };
  enum Target { kNoTarget = 0, kVertices = 34962, kIndices = 34963 };

  /// Starts from the model's own document, if it has one. Keeps a reference.
  explicit GlbDocument(const Model& model);

  /// One of the lists at the top, such as "nodes". Its place never changes.
  Json& list(std::string_view name) { return member_of(json_, name); }
  /// The nodes at the top of the scene.
  Json& scene_nodes();

  /// Each returns the number of what it adds.
  int add_view(std::string_view bytes, Target target = kNoTarget);
  int add_accessor(std::string_view bytes, std::string_view type, Component component, Target target = kNoTarget);
  int add_mesh(const Model::Shape& shape);
  int add_matrices(std::span<const Affine> matrices);

  template <typename Value>
  int add_floats(const std::vector<Value>& values, std::string_view type, Target target = kNoTarget) {
    return add_accessor({reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Value)}, type, kFloat,
                        target);
  }

  /// Gives the last accessor its least and greatest values.
  void set_bounds(Json lowest, Json highest);

  /// Declares an extension, once.
  void use_extension(const std::string& name);
  /// The same for one that has a value at the top of the document.
  void set_extension(const std::string& name, Json value);

  /// The whole file.
  [[nodiscard]] std::string finish();

 private:
  [[nodiscard]] Json primitive(const Model::Piece& piece);
  void bound(const std::vector<Vec3>& points, Eigen::AlignedBox3f box);
  int add_morph(const Model::Morph& morph, std::size_t vertices);
  int material(int index);
  [[nodiscard]] Json texture(int picture);

  const Model& model_;
  Json json_;
  std::string buffer_;
  std::map<int, int> materials_;  ///< From the model's numbers to the document's.
  std::map<int, int> textures_;
};

}  // namespace understudy

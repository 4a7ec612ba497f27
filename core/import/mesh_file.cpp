#include "core/import/mesh_file.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/import/import.h"
#include "core/import/model_file.h"
#include "core/io/files.h"
#include "core/io/text.h"

namespace understudy {
namespace {

TriangleMesh triangles_of(Model model) {
  rebind(model, std::vector<Affine>(model.nodes.size(), Affine::Identity()), model.to_metres());
  TriangleMesh mesh;
  for (const Model::Node& node : model.nodes) {
    if (!node.shape) continue;
    for (const Model::Piece& piece : node.shape->pieces) {
      const int first = static_cast<int>(mesh.vertices.size());
      mesh.vertices.insert(mesh.vertices.end(), piece.mesh.positions.begin(), piece.mesh.positions.end());
      for (const auto& [a, b, c] : piece.mesh.triangles) {
        mesh.triangles.push_back(
            {first + static_cast<int>(a), first + static_cast<int>(b), first + static_cast<int>(c)});
      }
    }
  }
  if (mesh.triangles.size() > kMostPropTriangles)
    throw InputError(fmt::format("has more than the limit of {} triangles", kMostPropTriangles));
  if (mesh.triangles.empty()) throw InputError("has no triangles");
  if (!std::ranges::all_of(mesh.vertices, [](const Vec3& v) { return v.allFinite(); }))
    throw InputError("a vertex is not finite");
  return mesh;
}

Eigen::AlignedBox3f bounds_of(const TriangleMesh& mesh) {
  Eigen::AlignedBox3f bounds;
  for (const Vec3& vertex : mesh.vertices) bounds.extend(vertex);
  return bounds;
}

/// Things are modelled standing on zero.
bool stands_on_z(const Eigen::AlignedBox3f& bounds) {
  const auto stands = [&bounds](int axis) { return std::abs(bounds.min()[axis]) < 0.02F * bounds.sizes()[axis]; };
  return stands(2) && !stands(1);
}

/// A thing for a room is no hundreds of metres long: it is in centimetres or millimetres.
float likely_unit(float longest) {
  constexpr float kLongestInMetres = 30;
  constexpr float kLongestInCentimetres = 400;
  return longest <= kLongestInMetres ? 1 : longest <= kLongestInCentimetres ? 0.01F : 0.001F;
}

}  // namespace

Prop read_mesh_prop(const std::filesystem::path& path, char up) {
  constexpr float kThinnest = 0.001F;  // Metres; a flat model still needs a size.
  Model model = open_model(path).model;
  const bool declared = file_kind(path) == FileKind::Motion;
  if (up != 0) model.z_up = up == 'z';
  TriangleMesh mesh = on_behalf_of(path, [&model] { return triangles_of(std::move(model)); });
  if (!declared) {
    const Eigen::AlignedBox3f raw = bounds_of(mesh);
    const bool turn = up == 0 && stands_on_z(raw);
    const float unit = likely_unit(raw.sizes().maxCoeff());
    for (Vec3& vertex : mesh.vertices) vertex = unit * (turn ? Vec3(vertex.x(), vertex.z(), -vertex.y()) : vertex);
  }
  const Eigen::AlignedBox3f bounds = bounds_of(mesh);
  Prop prop = default_prop(PropType::Mesh);
  prop.name = valid_utf8(path.stem().string());
  prop.file = std::filesystem::absolute(path).lexically_normal().string();
  prop.size = bounds.sizes().cwiseMax(kThinnest);
  prop.up = up;
  const Vec3 underside = at_height(on_floor(bounds.center()), bounds.min().y());
  for (Vec3& vertex : mesh.vertices) vertex = (vertex - underside).cwiseQuotient(prop.size);
  prop.mesh = std::make_shared<const TriangleMesh>(std::move(mesh));
  return prop;
}

}  // namespace understudy

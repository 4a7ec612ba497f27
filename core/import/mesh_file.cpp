#include "core/import/mesh_file.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/import/model_file.h"
#include "core/io/text.h"

namespace understudy {
namespace {

void add_triangles(TriangleMesh& out, const aiMesh& mesh, const aiMatrix4x4& world) {
  const int first = static_cast<int>(out.vertices.size());
  const auto vertices = listed(mesh.mVertices, mesh.mNumVertices);
  for (const aiVector3D& vertex : vertices) out.vertices.push_back(to_vec3(world * vertex));
  const bool mirrors = world.Determinant() < 0;
  for (const aiFace& face : listed(mesh.mFaces, mesh.mNumFaces)) {
    const auto corners = listed(face.mIndices, face.mNumIndices);
    if (corners.size() != 3 || std::ranges::max(corners) >= vertices.size()) continue;
    const auto corner = [&](std::size_t i) { return first + static_cast<int>(corners[i]); };
    out.triangles.push_back({corner(0), corner(mirrors ? 2 : 1), corner(mirrors ? 1 : 2)});
  }
}

}  // namespace

Prop read_mesh_prop(const std::filesystem::path& path) {
  constexpr float kThinnest = 0.001F;  // Metres; a flat model still needs a size.
  const ModelFile model(path);
  TriangleMesh mesh;
  for (const ModelFile::Node& node : model.nodes()) {
    for (const unsigned index : listed(node.source->mMeshes, node.source->mNumMeshes)) {
      add_triangles(mesh, *model.scene().mMeshes[index], node.world);
      if (mesh.triangles.size() > kMostPropTriangles || mesh.vertices.size() > 3 * kMostPropTriangles) {
        model.fail(fmt::format("has more than the limit of {} triangles", kMostPropTriangles));
      }
    }
  }
  if (mesh.triangles.empty()) model.fail("has no triangles");
  Eigen::AlignedBox3f bounds;
  for (const Vec3& vertex : mesh.vertices) {
    if (!vertex.allFinite()) model.fail("a vertex is not finite");
    bounds.extend(vertex);
  }
  Prop prop = default_prop(PropType::Mesh);
  prop.name = valid_utf8(path.stem().string());
  prop.file = std::filesystem::absolute(path).lexically_normal().string();
  prop.size = bounds.sizes().cwiseMax(kThinnest);
  const Vec3 underside = at_height(on_floor(bounds.center()), bounds.min().y());
  for (Vec3& vertex : mesh.vertices) vertex = (vertex - underside).cwiseQuotient(prop.size);
  prop.mesh = std::make_shared<const TriangleMesh>(std::move(mesh));
  return prop;
}

}  // namespace understudy

#include "core/figure/mesh.h"

namespace understudy {

void append(Mesh& mesh, const Mesh& part, const Transform& transform) {
  const auto base = static_cast<std::uint32_t>(mesh.positions.size());
  for (const Vec3& position : part.positions) mesh.positions.push_back(transform.to_world(position));
  for (const Vec3& normal : part.normals) mesh.normals.push_back(transform.rotation * normal);
  mesh.colours.insert(mesh.colours.end(), part.colours.begin(), part.colours.end());
  for (const auto& [a, b, c] : part.triangles) mesh.triangles.push_back({base + a, base + b, base + c});
}

void compute_normals(Mesh& mesh) {
  mesh.normals.assign(mesh.positions.size(), Vec3::Zero());
  for (const auto& [a, b, c] : mesh.triangles) {
    const Vec3 area = (mesh.positions[b] - mesh.positions[a]).cross(mesh.positions[c] - mesh.positions[a]);
    for (const std::uint32_t corner : {a, b, c}) mesh.normals[corner] += area;
  }
  for (Vec3& normal : mesh.normals) normal = normal.squaredNorm() > 0 ? normal.normalized() : Vec3::UnitY();
}

}  // namespace understudy

#include "core/figure/character.h"

#include <meshoptimizer.h>

#include <algorithm>

#include "core/figure/shapes.h"
#include "core/figure/surface_nets.h"
#include "core/motion/skeleton.h"

namespace understudy {
namespace {

constexpr float kSkinCell = 0.008F;           ///< Metres: fine enough for fingers.
constexpr std::size_t kSkinTriangles = 9000;  ///< Few enough for software OpenGL.
constexpr std::uint32_t kSkinColour = 0xe6e1d8;

/// The same surface with fewer triangles, in an order that suits the vertex cache.
Mesh simplified(const Mesh& fine) {
  const std::size_t count = fine.positions.size();
  std::vector<std::uint32_t> indices;
  for (const auto& triangle : fine.triangles) indices.insert(indices.end(), triangle.begin(), triangle.end());
  std::vector<std::uint32_t> kept(indices.size());
  kept.resize(meshopt_simplify(kept.data(), indices.data(), indices.size(), fine.positions.front().data(), count,
                               sizeof(Vec3), 3 * kSkinTriangles, 0.01F, 0, nullptr));
  meshopt_optimizeVertexCache(kept.data(), kept.data(), kept.size(), count);
  Mesh mesh;
  mesh.positions.resize(count);
  mesh.positions.resize(meshopt_optimizeVertexFetch(mesh.positions.data(), kept.data(), kept.size(),
                                                    fine.positions.data(), count, sizeof(Vec3)));
  for (std::size_t i = 0; i < kept.size(); i += 3) mesh.triangles.push_back({kept[i], kept[i + 1], kept[i + 2]});
  return mesh;
}

Vec3 skin_normal(const Anatomy& anatomy, const Vec3& point) {
  Vec3 gradient;
  for (int axis = 0; axis < 3; ++axis) {
    const Vec3 step = 0.6F * kSkinCell * Vec3::Unit(axis);
    gradient[axis] = anatomy.distance(point + step) - anatomy.distance(point - step);
  }
  return gradient.normalized();
}

Character generate_body() {
  Character body;
  body.name = "understudy";
  for (int joint = 0; joint < kJointCount; ++joint) {
    const Vec3 offset = joint == kPelvis ? Vec3(0, kRestPelvisHeight, 0) : joint_offset(joint);
    body.bones.push_back({std::string(joint_name(joint)), kParent[joint], {offset}});
  }
  const std::vector<Transform> rest = rest_in_world(body);
  for (int joint = 0; joint < kJointCount; ++joint) body.bones[joint].inverse_bind.translate(-rest[joint].position);

  const Anatomy anatomy;
  const Eigen::AlignedBox3f bounds(Vec3(-0.9F, -0.02F, -0.16F), Vec3(0.9F, 1.78F, 0.22F));
  body.mesh = simplified(surface_net(anatomy, bounds, kSkinCell));
  for (const Vec3& position : body.mesh.positions) {
    constexpr float kProbe = 0.015F;  // Metres. Skin this close to other skin lies in a crease, and is darker.
    const Anatomy local = anatomy.around(position, kProbe);
    const Vec3 normal = skin_normal(local, position);
    const float open = std::clamp(local.distance(position + kProbe * normal) / kProbe, 0.F, 1.F);
    body.mesh.normals.push_back(normal);
    body.mesh.colours.emplace_back(rgb(kSkinColour) * (0.55F + 0.45F * open));
    body.influences.push_back(skin_influence(position));
  }
  return body;
}

}  // namespace

const Character& default_character() {
  static const Character body = generate_body();
  return body;
}

std::vector<Transform> rest_in_world(const Character& character) {
  std::vector<Transform> world;
  for (const Bone& bone : character.bones) {
    const Transform parent = bone.parent < 0 ? Transform{} : world[bone.parent];
    world.push_back({parent.to_world(bone.rest.position), parent.rotation * bone.rest.rotation});
  }
  return world;
}

}  // namespace understudy

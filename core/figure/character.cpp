#include "core/figure/character.h"

#include <meshoptimizer.h>

#include <algorithm>

#include "core/figure/hands.h"
#include "core/figure/shapes.h"
#include "core/figure/surface_nets.h"
#include "core/motion/skeleton.h"

namespace understudy {
namespace {

constexpr float kSkinCell = 0.008F;           ///< Metres: fine enough for fingers.
constexpr std::size_t kSkinTriangles = 9000;  ///< Few enough for software OpenGL.
constexpr std::uint32_t kSkinColour = 0xe6e1d8;

/// The same surface with fewer triangles, in an order that suits the vertex cache.
Mesh simplified(Mesh fine) {
  // The simplifier spends triangles where the error is large, so the hands are shown to it enlarged.
  constexpr float kHandStart = 0.76F;  // Metres from the middle.
  constexpr float kHandZoom = 3;
  const auto zoom = [](Mesh& zoomed, bool in) {
    for (Vec3& p : zoomed.positions) {
      const float past = std::abs(p.x()) - kHandStart;
      if (past <= 0) continue;
      const float true_past = in ? past : past / kHandZoom;
      const float factor = 1 + (kHandZoom - 1) * smoothstep(true_past / 0.03F);
      const Vec3 wrist(0, 1.44F, -0.02F);
      p = wrist + (p - wrist) * (in ? factor : 1 / factor);
      p.x() = std::copysign(kHandStart + (in ? past * kHandZoom : true_past), p.x());
    }
  };
  zoom(fine, true);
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
  zoom(mesh, false);
  return mesh;
}

Vec3 skin_normal(const Physique& physique, const Vec3& point) {
  Vec3 gradient;
  for (int axis = 0; axis < 3; ++axis) {
    const Vec3 step = 0.6F * kSkinCell * Vec3::Unit(axis);
    gradient[axis] = physique.distance(point + step) - physique.distance(point - step);
  }
  return gradient.normalized();
}

Character generate_body() {
  Character body;
  body.name = "understudy";
  body.bones = default_bones();
  const Physique physique;
  const Eigen::AlignedBox3f bounds(Vec3(-0.9F, -0.02F, -0.16F), Vec3(0.9F, 1.78F, 0.22F));
  body.mesh = simplified(surface_net(physique, bounds, kSkinCell));
  for (const Vec3& position : body.mesh.positions) {
    constexpr float kProbe = 0.015F;  // Metres. Skin this close to other skin lies in a crease, and is darker.
    const Physique local = physique.around(position, kProbe);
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

void Influence::add(int bone, float weight) {
  for (std::size_t i = 0; i < weights.size(); ++i) {
    if (bones[i] != bone || weights[i] <= 0) continue;
    weights[i] += weight;
    return;
  }
  auto* weakest = std::ranges::min_element(weights);
  if (weight <= *weakest) return;
  *weakest = weight;
  bones[weakest - weights.begin()] = static_cast<std::uint16_t>(bone);
}

void Influence::normalise() {
  const float total = weights[0] + weights[1] + weights[2] + weights[3];
  for (float& weight : weights) weight = total > 0 ? weight / total : 0;
}

std::vector<Bone> default_bones() {
  constexpr std::array<std::string_view, kFingerCount> kFingerNames = {"thumb", "index", "middle", "ring", "pinky"};
  std::vector<Bone> bones;
  for (int joint = 0; joint < kJointCount; ++joint) {
    const Vec3 offset = joint == kPelvis ? Vec3(0, kRestPelvisHeight, 0) : actor_skeleton().offsets[joint];
    bones.push_back({std::string(joint_name(joint)), kParent[joint], {offset}});
  }
  const Vec3 wrist = rest_in_world(bones)[kLeftWrist].position;
  for (int side = 0; side < 2; ++side) {
    for (int finger = 0; finger < kFingerCount; ++finger) {
      const std::array<Vec3, 4> points = finger_points(finger);
      for (int place = 0; place < kKnuckleCount; ++place) {
        Vec3 offset = points[place] - (place == 0 ? wrist : points[place - 1]);
        if (side == 1) offset.x() *= -1;
        bones.push_back(
            {std::string(side == 0 ? "left_" : "right_").append(kFingerNames[finger]) + std::to_string(place + 1),
             place == 0 ? kLeftWrist + side : static_cast<int>(bones.size()) - 1,
             {offset}});
      }
    }
  }
  const std::vector<Transform> rest = rest_in_world(bones);
  for (std::size_t bone = 0; bone < bones.size(); ++bone) bones[bone].inverse_bind.translate(-rest[bone].position);
  return bones;
}

std::vector<Transform> rest_in_world(std::span<const Bone> bones) {
  std::vector<Transform> world;
  for (const Bone& bone : bones) {
    const Transform parent = bone.parent < 0 ? Transform{} : world[bone.parent];
    world.push_back({parent.to_world(bone.rest.position), parent.rotation * bone.rest.rotation});
  }
  return world;
}

}  // namespace understudy

#include "core/retarget/cast.h"

#include <algorithm>

#include "core/retarget/retargeter.h"
#include "core/retarget/rig_pose.h"

namespace understudy {
namespace {

// Legs between these multiples of the actor's can take the actor's own strides.
constexpr float kShortestFittingLegs = 0.93F;
constexpr float kLongestFittingLegs = 1.12F;

/// Files often declare the wrong unit, or none. A common unit that gives a person's legs is the likeliest; failing
/// that, legs are taken to be from 0.2 to 2 metres long.
float metres_per_rig_unit(float leg_length) {
  for (const float unit : {1.F, 0.01F, 0.0254F}) {
    if (leg_length * unit >= 0.5F && leg_length * unit < 1.25F) return unit;
  }
  for (const float unit : {1.F, 0.01F, 0.001F, 100.F, 0.1F, 0.0254F, 10.F, 1000.F}) {
    if (leg_length * unit >= 0.2F && leg_length * unit < 2) return unit;
  }
  return actor_skeleton().leg_length() / leg_length;
}

/// Turns, scales and then shifts a character, and leaves its mesh in world space as it lies at rest.
void move_character(Character& character, const Transform& move, float scale) {
  const std::vector<Transform> before = rest_in_world(character);
  Mesh& mesh = character.mesh;
  for (std::size_t vertex = 0; vertex < character.influences.size(); ++vertex) {
    const Influence& influence = character.influences[vertex];
    Vec3 position = Vec3::Zero();
    Vec3 normal = Vec3::Zero();
    for (std::size_t i = 0; i < 4; ++i) {
      const Eigen::Affine3f& unbind = character.bones[influence.bones[i]].inverse_bind;
      const Transform& bone = before[influence.bones[i]];
      position += influence.weights[i] * bone.to_world(unbind * mesh.positions[vertex]);
      normal += influence.weights[i] * (bone.rotation * Vec3(unbind.linear() * mesh.normals[vertex]));
    }
    mesh.positions[vertex] = move.to_world(scale * position);
    mesh.normals[vertex] = (move.rotation * normal).normalized();
  }
  for (std::size_t i = 0; i < before.size(); ++i) {
    Bone& bone = character.bones[i];
    const Transform world{move.to_world(scale * before[i].position), move.rotation * before[i].rotation};
    bone.rest = bone.parent < 0 ? world : Transform{scale * bone.rest.position, bone.rest.rotation};
    bone.inverse_bind = world.rotation.conjugate() * Eigen::Translation3f(-world.position);
  }
}

/// Gives a bare skeleton something to see: a spindle from each bone to each of its children.
void add_sticks(Character& character, const BoneMap& map) {
  const std::vector<Transform> rest = rest_in_world(character);
  character.mesh = {};
  character.influences.clear();
  Mesh& mesh = character.mesh;
  const auto add = [&](int bone, const Vec3& to, float widest) {
    const Vec3 from = rest[bone].position;
    const Vec3 span = to - from;
    if (span.norm() < 0.01F) return;
    const auto first = static_cast<std::uint32_t>(mesh.positions.size());
    const Vec3 side = span.unitOrthogonal() * std::min(span.norm() / 3, widest);
    const Vec3 other = span.normalized().cross(side);
    const Vec3 waist = from + span / 4;
    mesh.positions.insert(mesh.positions.end(), {waist + side, waist + other, waist - side, waist - other, from, to});
    for (std::uint32_t i = 0; i < 4; ++i) {
      mesh.triangles.push_back({first + i, first + (i + 1) % 4, first + 5});
      mesh.triangles.push_back({first + (i + 1) % 4, first + i, first + 4});
    }
    character.influences.resize(mesh.positions.size(), {{static_cast<std::uint16_t>(bone)}, {1}});
  };
  for (int bone = 0; bone < std::ssize(rest); ++bone) {
    const int parent = character.bones[bone].parent;
    if (parent >= map[kPelvis]) add(parent, rest[bone].position, 0.04F);
  }
  mesh.colours.assign(mesh.positions.size(), Vec3(0.55F, 0.57F, 0.6F));
  mesh.normals.resize(mesh.positions.size());
  compute_normals(mesh);
}

/// Skin that is bound to a bone that stays behind would be drawn out. Returns whether there was any.
bool release_skin(Character& character, const std::vector<int>& unmoved, int pelvis) {
  constexpr float kVisibleWeight = 0.002F;
  bool any = false;
  for (Influence& influence : character.influences) {
    for (std::size_t i = 0; i < influence.bones.size(); ++i) {
      if (influence.weights[i] <= 0 || std::ranges::count(unmoved, influence.bones[i]) == 0) continue;
      any = any || influence.weights[i] > kVisibleWeight;
      influence.bones[i] = static_cast<std::uint16_t>(pelvis);
      if (influence.weights[i] < 0.999F) influence.weights[i] = 0;
      influence.normalise();
    }
  }
  return any;
}

}  // namespace

Cast bare_default_cast() { return {bare_default_performer()}; }

Cast cast_character(const Character& character, const BoneMap& map) {
  check_humanoid(character.bones, map);
  const std::vector<Transform> rest = rest_in_world(character);
  const RigPose rig(rest, map);
  rig.check_proportions();
  const float unit = metres_per_rig_unit(rig.leg_length());
  const float legs = unit * rig.leg_length() / actor_skeleton().leg_length();
  const float enlargement = legs >= kShortestFittingLegs && legs <= kLongestFittingLegs ? 1 : 1 / legs;

  Character fitted = character;
  Transform fit{Vec3::Zero(), rig.actor_rotations(true)[kPelvis].conjugate()};
  move_character(fitted, fit, unit * enlargement);
  // A rig that was built about its hips, or off to one side, is brought to stand at the origin.
  const std::vector<Transform> upright = rest_in_world(fitted);
  const Vec3 ankles = RigPose(upright, map).between(kLeftAnkle);
  const Vec3 hips = RigPose(upright, map).between(kLeftHip);
  const Vec3 shift = at_height(on_floor(hips).norm() > 0.2F ? Vec2(-on_floor(hips)) : Vec2::Zero(),
                               Retargeter(fitted, map).ankle_height() - ankles.y());
  if (shift.norm() > 0.02F) {
    fit.position = shift;
    move_character(fitted, {shift, Quat::Identity()}, 1);
  }

  Retargeter retargeter(fitted, map);
  const std::vector<int> unmoved = retargeter.unmoved_bones();
  const bool skin_on_root = release_skin(fitted, unmoved, map[kPelvis]);
  if (fitted.mesh.triangles.empty()) add_sticks(fitted, map);
  return {{std::make_shared<const Character>(std::move(fitted)), std::move(retargeter)},
          enlargement,
          false,
          map[kPelvis],
          unit,
          fit,
          character.notices,
          {map[kLeftWrist], map[kRightWrist]},
          unmoved,
          skin_on_root};
}

}  // namespace understudy

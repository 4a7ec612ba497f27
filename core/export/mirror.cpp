#include "core/export/mirror.h"

#include <algorithm>
#include <map>

#include "core/figure/hands.h"
#include "core/scene/cast.h"
#include "core/scene/flat_step.h"
#include "core/take/parts.h"

namespace understudy {
namespace {

template <typename Point>
void reflect(Point& point) {
  point.x() = -point.x();
}

void reflect(Step& step) {
  FlatStep flat = to_flat(step);
  if (flat.to) reflect(*flat.to);
  if (flat.heading) *flat.heading *= -1;
  if (flat.with) flat.with = static_cast<Joint>(kMirror[*flat.with]);
  for (Vec2& point : flat.path) reflect(point);
  step = to_step(std::move(flat));
}

void reflect(Role& role) {
  reflect(role.start.position);
  role.start.heading *= -1;
  for (Step& step : role.script) reflect(step);
  for (Vec2& point : role.path) reflect(point);
  for (Push& push : role.pushes) {
    reflect(push.impulse);
    push.joint = static_cast<Joint>(kMirror[push.joint]);
  }
  for (Key& key : role.keys) {
    reflect(key.position);
    key.joint = static_cast<Joint>(kMirror[key.joint]);
  }
  for (PoseKey& key : role.poses) {
    key.pose = mirrored(key.pose);
    constexpr unsigned kArms = kKeyedLeftArm | kKeyedRightArm;
    if ((key.parts & kArms) != 0 && (key.parts & kArms) != kArms) key.parts ^= kArms;
  }
}

template <typename Angles>
void exchange_hands(Angles& fingers) {
  std::rotate(fingers.begin(), fingers.begin() + kFingerCount, fingers.end());
}

void reflect(FrameFacts& facts) {
  reflect(facts.assist_force);
  facts.assist_torque.tail<2>() *= -1;
  std::uint32_t contacts = 0;
  for (int joint = 0; joint < kJointCount; ++joint) contacts |= (facts.contacts >> joint & 1U) << kMirror[joint];
  facts.contacts = contacts;
  if (facts.fingers) exchange_hands(*facts.fingers);
  exchange_hands(facts.spreads);
}

/// Steps' words say which hand grips, and they are not mirrored, so the fingers are kept as they were.
void reflect_first_actor(Take& take) {
  std::vector<Hands> hands;
  hands.reserve(take.facts.size());
  for (int frame = 0; frame < take.frames(); ++frame) hands.push_back(hands_at(take, frame / double{take.motion.fps}));
  keep_fingers(take, hands);
  for (Pose& pose : take.motion.poses) pose = mirrored(pose);
  for (FrameFacts& facts : take.facts) reflect(facts);
  for (Segment& segment : take.segments) reflect(segment.step);
}

using MirroredMeshes = std::map<std::shared_ptr<const TriangleMesh>, std::shared_ptr<const TriangleMesh>>;

void reflect(Prop& prop, MirroredMeshes& meshes) {
  reflect(prop.position);
  prop.heading *= -1;
  if (prop.type == PropType::Door) prop.hinged_right = !prop.hinged_right;
  if (!prop.mesh) return;
  std::shared_ptr<const TriangleMesh>& known = meshes[prop.mesh];
  if (!known) {
    TriangleMesh mesh = *prop.mesh;
    for (Vec3& vertex : mesh.vertices) reflect(vertex);
    for (auto& triangle : mesh.triangles) std::swap(triangle[1], triangle[2]);
    known = std::make_shared<const TriangleMesh>(std::move(mesh));
  }
  prop.mesh = known;
}

}  // namespace

Take mirrored(Take take) {
  for (int actor = 0; actor < cast_size(take.scene); ++actor) {
    swap_with_first(take, actor);
    reflect_first_actor(take);
    swap_with_first(take, actor);
  }
  std::vector<Role> roles = roles_of(take.scene);
  for (Role& role : roles) reflect(role);
  set_roles(take.scene, std::move(roles));
  MirroredMeshes meshes;
  for (Prop& prop : take.scene.props) reflect(prop, meshes);
  for (PropTrack& track : take.tracks) {
    reflect(track.prop, meshes);
    for (PropTrack::Sample& sample : track.samples) {
      reflect(sample.transform.position);
      sample.transform.rotation.vec().tail<2>() *= -1;
      if (sample.holder) sample.holder->left = !sample.holder->left;
    }
  }
  for (SceneCamera& camera : take.scene.cameras) {
    reflect(camera.position);
    reflect(camera.look_at);
    for (CameraKey& key : camera.keys) {
      reflect(key.position);
      reflect(key.look_at);
    }
  }
  return take;
}

}  // namespace understudy

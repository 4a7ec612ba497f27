#include "core/export/actor_baker.h"

#include <algorithm>

#include "core/export/root_path.h"
#include "core/take/parts.h"

namespace understudy {
namespace {

/// A node's world matrix when its bone has turned from its reference.
Affine posed(const ActorBaker& actor, std::size_t node, const Transform& bone) {
  const ExportModel& out = actor.out;
  const Quat turn = out.rotation(bone.rotation * out.reference[out.bone_of[node]].rotation.conjugate());
  Affine world = Affine::Identity();
  world.linear() = turn.toRotationMatrix() * Mat3(actor.rest[node].linear());
  world.translation() = out.point(bone.position);
  return world;
}

}  // namespace

ActorBaker::ActorBaker(Cast fitted, Format format, const ExportOptions& options, const std::string& company_name)
    : cast(std::move(fitted)),
      out(export_model(cast, format, options, company_name)),
      rest(out.model.worlds()),
      fps(options.fps),
      with_hands(options.fingers || !cast.is_default) {}

std::vector<Curves> ActorBaker::curves(const Take& take, int actor, HandPlaces* hands, const Progress& progress) const {
  constexpr int kFramesPerReport = 256;
  const std::vector<Model::Node>& nodes = out.model.nodes;
  const Motion& motion = motion_of(take, actor);
  const ClipClock clock(take.motion, fps);
  const std::optional<RootPath> path = out.root < 0 ? std::nullopt : std::optional<RootPath>(motion);
  std::vector<Curves> all(rest.size());
  std::vector<Affine> world = rest;
  float farthest = 1;
  for (int frame = 0; frame < clock.frames; ++frame) {
    if (frame % kFramesPerReport == 0) report_progress(progress, static_cast<float>(frame) / clock.frames);
    const double time = frame * clock.step;
    const Pose pose = sample(motion, time);
    const std::vector<Transform> bones = cast.performer.pose(pose, with_hands ? hands_at(take, time, actor) : Hands());
    farthest = std::max(farthest, pose.root.norm());
    for (int i = 0; i < std::ssize(world); ++i) {
      const Model::Node& node = nodes[i];
      const Affine above = node.parent < 0 ? Affine::Identity() : world[node.parent];
      if (path && i == out.root) {
        const Transform root = path->at(time);
        world[i] = Placement{out.point(root.position), out.rotation(root.rotation)}.matrix() * rest[i];
      } else if (out.bone_of[i] >= 0) {
        world[i] = posed(*this, i, bones[out.bone_of[i]]);
      } else {
        world[i] = above * node.local.matrix();
        continue;
      }
      const Affine local = above.inverse() * world[i];
      const Placement key = local.matrix().allFinite() ? placement_of(local, node.local.scale) : node.local;
      add_key(all[i], node.local, key.position, key.rotation);
    }
    if (hands != nullptr) hands->push_back({world[hand_node(0)], world[hand_node(1)]});
  }
  for (std::size_t i = 0; i < world.size(); ++i) {
    const float unit = nodes[i].parent < 0 ? 1 : Vec3(rest[nodes[i].parent].linear().col(0)).norm();
    drop_still_curves(all[i], nodes[i].local, out.scale * (5e-5F + 1e-6F * farthest) / unit, true);
  }
  return all;
}

std::vector<Curves> ActorBaker::absent() const {
  std::vector<Curves> all(rest.size());
  for (std::size_t i = 0; i < rest.size(); ++i) {
    const Model::Node& node = out.model.nodes[i];
    if (node.parent < 0 && !node.shape) all[i].scales = {kAbsentScale * node.local.scale};
  }
  return all;
}

std::vector<Vec3> ActorBaker::tips() const {
  std::vector<Vec3> all;
  for (std::size_t node = 0; node < rest.size(); ++node) {
    const int bone = out.bone_of[node];
    const bool joint = cast.is_default && bone >= 0 && bone < kJointCount;
    all.push_back(joint ? out.point(actor_skeleton().tips[bone]) : Vec3(out.model.nodes[node].local.position / 2));
  }
  return all;
}

int ActorBaker::hand_node(int side) const {
  return static_cast<int>(std::ranges::find(out.bone_of, cast.wrists[side]) - out.bone_of.begin());
}

}  // namespace understudy

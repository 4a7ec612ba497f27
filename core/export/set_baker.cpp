#include "core/export/set_baker.h"

#include <algorithm>
#include <map>

#include "core/take/cameras.h"

namespace understudy {
namespace {

constexpr const char* kCuttingCamera = "Cuts";

/// Tracks of one name and one shape are one object that was moved about.
struct SetObject {
  Prop look;
  Transform start;
  std::vector<std::vector<const PropTrack*>> tracks;  ///< For each take.
};

std::vector<SetObject> objects_in(std::span<const Take> takes) {
  std::vector<SetObject> objects;
  for (std::size_t take = 0; take < takes.size(); ++take) {
    for (const PropTrack& track : takes[take].tracks) {
      Prop look = track.prop;
      look.position.setZero();
      look.heading = look.mass = 0;
      const std::size_t index = std::ranges::find(objects, look, &SetObject::look) - objects.begin();
      if (index == objects.size())
        objects.push_back({look, transform_at(track, track.first), {takes.size(), std::vector<const PropTrack*>()}});
      objects[index].tracks[take].push_back(&track);
    }
  }
  return objects;
}

/// Where a hand is in each frame of a take; empty if its actor is not in it.
std::vector<Affine> hand_path(const std::vector<BakedHands>& actors, int node) {
  std::vector<Affine> path;
  for (const BakedHands& actor : actors) {
    for (std::size_t side = 0; side < 2; ++side) {
      if (actor.nodes[side] != node) continue;
      for (const auto& places : actor.places) path.push_back(places[side]);
    }
  }
  return path;
}

/// The node of the hand that holds an item longest, or -1.
int chief_holder(const SetObject& object, const std::vector<std::vector<BakedHands>>& hands) {
  if (object.look.type != PropType::Item) return -1;
  std::map<int, int> frames;
  for (std::size_t take = 0; take < hands.size(); ++take) {
    for (const PropTrack* track : object.tracks[take]) {
      for (int frame = track->first; frame <= track->last; ++frame) {
        const std::optional<Holder> holder = holder_at(*track, frame);
        if (holder && holder->actor < std::ssize(hands[take]))
          ++frames[hands[take][holder->actor].nodes[holder->left ? 0 : 1]];
      }
    }
  }
  if (frames.empty()) return -1;
  const int node = std::ranges::max_element(frames, {}, &std::pair<const int, int>::second)->first;
  const auto lacks = [node](const std::vector<BakedHands>& actors) { return hand_path(actors, node).empty(); };
  return std::ranges::any_of(hands, lacks) ? -1 : node;
}

Placement placed_in(const ExportModel& out, const Transform& place, const Affine* parent) {
  const Placement world{out.point(place.position), out.rotation(place.rotation)};
  return parent == nullptr ? world : placement_of(parent->inverse() * world.matrix());
}

/// `parent` has the place of what it hangs from in each frame, or is empty.
Curves prop_curves(const SetBaker& set, const Take& take, std::span<const PropTrack* const> tracks,
                   const Placement& rest, const std::vector<Affine>& parent) {
  if (tracks.empty()) return {.scales = {kAbsentScale * rest.scale}};
  Curves curves;
  const ClipClock clock(take.motion, set.fps);
  const bool still =
      parent.empty() && tracks[0]->samples.size() == 1 && tracks[0]->first == 0 && tracks[0]->last >= take.frames() - 1;
  std::size_t current = 0;
  for (int frame = 0; frame < (still ? 1 : clock.frames); ++frame) {
    const double at = frame * clock.step * take.motion.fps;
    const int nearest = std::min(static_cast<int>(std::lround(at)), take.frames() - 1);
    while (current + 1 < tracks.size() && tracks[current + 1]->first <= nearest) ++current;
    const PropTrack& track = *tracks[current];
    const Placement key = placed_in(set.out, transform_between(track, at), parent.empty() ? nullptr : &parent[frame]);
    add_key(curves, rest, key.position, key.rotation);
    curves.scales.emplace_back(rest.scale * (track.first <= nearest && nearest <= track.last ? 1 : kAbsentScale));
  }
  drop_still_curves(curves, rest, 0, false);
  return curves;
}

}  // namespace

void SetBaker::add_props(const Progress& progress) {
  for (const SetObject& object : objects_in(takes)) {
    report_progress(progress, 1);
    const int hand = chief_holder(object, hands);
    const auto path = [&](std::size_t take) { return hand < 0 ? std::vector<Affine>() : hand_path(hands[take], hand); };
    const Placement rest = placed_in(out, object.start, hand < 0 ? nullptr : path(0).data());
    Model::Node& node = out.model.nodes[out.add_node({object.look.name, hand, rest})];
    if (Mesh mesh = prop_mesh(object.look); !mesh.triangles.empty())
      node.shape = out.shape_of(object.look.name, std::move(mesh), format);
    for (std::size_t take = 0; take < takes.size(); ++take)
      clips[take].nodes.push_back(prop_curves(*this, takes[take], object.tracks[take], rest, path(take)));
  }
}

void SetBaker::add_cameras() {
  // An FBX camera looks along its +X.
  const Quat own_turn = format == Format::Fbx ? yaw(kPi / 2) : Quat::Identity();
  std::map<std::tuple<bool, std::string, float>, int> known;
  for (std::size_t index = 0; index < takes.size(); ++index) {
    const Take& take = takes[index];
    const ClipClock clock(take.motion, fps);
    // A null camera is whichever the cuts show.
    const auto add = [&](const SceneCamera* camera) {
      Curves curves;
      for (int frame = 0; frame < clock.frames; ++frame) {
        const double time = frame * clock.step;
        const SceneCamera* shown = camera != nullptr ? camera : camera_cut_to(take.scene, time);
        if (shown == nullptr) return;
        const View view = view_at(*shown, take, time);
        add_key(curves, {}, out.point(view.transform.position), out.turn * view.transform.rotation * own_turn);
        curves.lenses.push_back(view.focal_length);
      }
      const std::string name = camera != nullptr ? camera->name : kCuttingCamera;
      const float lens = curves.lenses.front();
      const auto [entry, fresh] = known.try_emplace({camera == nullptr, name, lens});
      if (fresh) entry->second = out.add_node({name, -1, {curves.positions.front(), curves.rotations.front()}});
      Model::Node& node = out.model.nodes[entry->second];
      node.focal_length = lens;
      if (std::ranges::count(curves.lenses, lens) == clock.frames) curves.lenses.clear();
      drop_still_curves(curves, node.local, 0, false);
      clips[index].nodes.resize(out.model.nodes.size());
      clips[index].nodes[entry->second] = std::move(curves);
    };
    for (const SceneCamera& camera : take.scene.cameras) add(&camera);
    add(nullptr);
  }
}

}  // namespace understudy

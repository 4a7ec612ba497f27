#include "core/export/bake.h"

#include <algorithm>
#include <map>
#include <set>

#include "core/base/words.h"
#include "core/export/root_path.h"
#include "core/io/text.h"
#include "core/take/cameras.h"
#include "core/take/loop.h"

namespace understudy {
namespace {

constexpr float kAbsentScale = 1e-4F;  // Not 0, which leaves importers a matrix that they cannot decompose.
constexpr int kFramesPerReport = 256;

void add_key(Curves& curves, const Placement& rest, const Vec3& position, const Quat& rotation) {
  const Quat& before = curves.rotations.empty() ? rest.rotation : curves.rotations.back();
  curves.rotations.push_back(before.dot(rotation) < 0 ? Quat(-rotation.coeffs()) : rotation);
  curves.positions.push_back(position);
}

/// `tolerance` covers the rounding of world positions far from the origin. A bone keeps a rotation curve.
void drop_still_curves(Curves& curves, const Placement& rest, float tolerance, bool is_bone) {
  const auto all_near = [](const std::vector<Vec3>& values, const Vec3& value, float near) {
    return std::ranges::all_of(values, [&](const Vec3& v) { return (v - value).norm() <= near; });
  };
  for (const auto& [values, at_rest, near] :
       {std::tuple{&curves.positions, rest.position, tolerance}, {&curves.scales, rest.scale, 0.F}}) {
    if (all_near(*values, at_rest, near)) {
      *values = {};
    } else if (all_near(*values, values->front(), 0)) {
      *values = std::vector{values->front()};
    }
  }
  if (curves.rotations.empty()) return;
  const Quat first = curves.rotations.front();
  const auto unturned = [&first](const Quat& q) { return (q.coeffs() - first.coeffs()).norm() < 1e-6F; };
  if (!std::ranges::all_of(curves.rotations, unturned)) return;
  curves.rotations = is_bone || !unturned(rest.rotation) ? std::vector{first} : std::vector<Quat>();
}

/// What one clip moves, every clip must place, or a player would leave it where the clip before did.
void share_curves(Bake& bake) {
  for (BakedClip& clip : bake.clips) clip.nodes.resize(bake.model.nodes.size());
  for (std::size_t node = 0; node < bake.model.nodes.size(); ++node) {
    const auto share = [&](auto curve, const auto& rest) {
      if (std::ranges::all_of(bake.clips, [&](const BakedClip& clip) { return (clip.nodes[node].*curve).empty(); }))
        return;
      for (BakedClip& clip : bake.clips) {
        if ((clip.nodes[node].*curve).empty()) (clip.nodes[node].*curve).push_back(rest);
      }
    };
    const Placement& rest = bake.model.nodes[node].local;
    share(&Curves::positions, rest.position);
    share(&Curves::rotations, rest.rotation);
    share(&Curves::scales, rest.scale);
  }
}

/// Blender connects an FBX bone that rests exactly on its parent's Y axis, and then ignores its position curves.
void keep_moving_bones_loose(Bake& bake) {
  constexpr float kAside = 1e-4F;  // Of the bone's distance from its parent.
  for (std::size_t i = 0; i < bake.model.nodes.size(); ++i) {
    Model::Node& node = bake.model.nodes[i];
    Vec3& place = node.local.position;
    const bool moves = node.parent >= 0 && !bake.clips.front().nodes[i].positions.empty();
    if (moves && on_floor(place).norm() < kAside * place.y() / 2) place.x() = kAside * place.y();
  }
}

std::string unused_name(std::string_view wanted, std::set<std::string>& used) {
  std::string stem = wanted.empty() ? "unnamed" : valid_utf8(wanted);
  std::ranges::replace_if(
      stem, [](unsigned char c) { return c < ' '; }, ' ');
  std::string name = stem;
  for (int copy = 2; !used.insert(name).second; ++copy) name = stem + "_" + std::to_string(copy);
  return name;
}

/// Bones have the first claim, and the nodes of a document that is passed on keep their names.
void make_names_unique(Model& model) {
  std::set<std::string> used;
  const auto rank = [&model](const Model::Node& node) {
    return model.document && node.source >= 0 ? 0 : node.is_bone ? 1 : 2;
  };
  for (int turn = 0; turn < 3; ++turn) {
    for (Model::Node& node : model.nodes) {
      if (rank(node) == turn) node.name = unused_name(node.name, used);
    }
  }
}

class Baker {
 public:
  Baker(std::span<const Take> takes, const Cast& cast, Format format, const ExportOptions& options)
      : takes_(takes),
        cast_(cast),
        format_(format),
        options_(options),
        out_(export_model(cast, format, options)),
        rest_(out_.model.worlds()) {}

  Bake bake(const Progress& progress) {
    std::set<std::string> names;
    for (const Take& take : takes_) {
      std::string name = unused_name(take.name.empty() ? "Take" : one_line(take.name), names);
      if (options_.mark_loops && is_loop(take.motion) && !lowercase(name).ends_with("-loop")) name += "-loop";
      bake_.clips.push_back({name, ClipClock(take.motion, options_.fps).frames, std::vector<Curves>(rest_.size())});
      bake_bones(take, bake_.clips.back(), progress);
    }
    if (format_ != Format::Bvh && !options_.animation_only) {
      add_props(progress);
      add_cameras();
    }
    for (std::size_t node = 0; node < rest_.size(); ++node) {
      const int bone = out_.bone_of[node];
      const bool joint = cast_.is_default && bone >= 0 && bone < kJointCount;
      bake_.tips.push_back(joint ? out_.point(tip_offset(bone)) : Vec3(out_.model.nodes[node].local.position / 2));
    }
    bake_.model = std::move(out_.model);
    bake_.lost = std::move(out_.lost);
    bake_.fps = options_.fps;
    make_names_unique(bake_.model);
    share_curves(bake_);
    if (format_ == Format::Fbx) keep_moving_bones_loose(bake_);
    return std::move(bake_);
  }

 private:
  /// A node's world matrix when its bone has turned from its reference.
  [[nodiscard]] Affine posed(std::size_t node, const Transform& bone) const {
    const Quat turn = out_.rotation(bone.rotation * out_.reference[out_.bone_of[node]].rotation.conjugate());
    Affine world = Affine::Identity();
    world.linear() = turn.toRotationMatrix() * Mat3(rest_[node].linear());
    world.translation() = out_.point(bone.position);
    return world;
  }

  void bake_bones(const Take& take, BakedClip& clip, const Progress& progress) {
    const std::vector<Model::Node>& nodes = out_.model.nodes;
    const ClipClock clock(take.motion, options_.fps);
    const std::optional<RootPath> path = out_.root < 0 ? std::nullopt : std::optional<RootPath>(take.motion);
    const bool with_hands = options_.fingers || !cast_.is_default;
    std::vector<Affine> world = rest_;
    float farthest = 1;
    for (int frame = 0; frame < clock.frames; ++frame) {
      if (frame % kFramesPerReport == 0) {
        report_progress(
            progress,
            (static_cast<float>(bake_.clips.size() - 1) + static_cast<float>(frame) / clock.frames) / takes_.size());
      }
      const double time = frame * clock.step;
      const Pose pose = sample(take.motion, time);
      const std::vector<Transform> bones = cast_.performer.pose(pose, with_hands ? hands_at(take, time) : Hands());
      farthest = std::max(farthest, pose.root.norm());
      for (int i = 0; i < std::ssize(world); ++i) {
        const Model::Node& node = nodes[i];
        const Affine above = node.parent < 0 ? Affine::Identity() : world[node.parent];
        if (i == out_.root) {
          const Transform root = path->at(time);
          world[i] = Placement{out_.point(root.position), out_.rotation(root.rotation)}.matrix() * rest_[i];
        } else if (out_.bone_of[i] >= 0) {
          world[i] = posed(i, bones[out_.bone_of[i]]);
        } else {
          world[i] = above * node.local.matrix();
          continue;
        }
        const Affine local = above.inverse() * world[i];
        const Placement key = local.matrix().allFinite() ? placement_of(local, node.local.scale) : node.local;
        add_key(clip.nodes[i], node.local, key.position, key.rotation);
      }
    }
    for (std::size_t i = 0; i < world.size(); ++i) {
      const float unit = nodes[i].parent < 0 ? 1 : Vec3(rest_[nodes[i].parent].linear().col(0)).norm();
      drop_still_curves(clip.nodes[i], nodes[i].local, out_.scale * (5e-5F + 1e-6F * farthest) / unit, true);
    }
  }

  [[nodiscard]] Curves prop_curves(const Take& take, std::span<const PropTrack* const> tracks,
                                   const Placement& rest) const {
    Curves curves;
    if (tracks.empty()) return {{}, {}, {Vec3::Constant(kAbsentScale)}};
    const ClipClock clock(take.motion, options_.fps);
    const bool still = tracks[0]->samples.size() == 1 && tracks[0]->first == 0 && tracks[0]->last >= take.frames() - 1;
    std::size_t current = 0;
    for (int frame = 0; frame < (still ? 1 : clock.frames); ++frame) {
      const double at = frame * clock.step * take.motion.fps;
      const int nearest = std::min(static_cast<int>(std::lround(at)), take.frames() - 1);
      while (current + 1 < tracks.size() && tracks[current + 1]->first <= nearest) ++current;
      const PropTrack& track = *tracks[current];
      const Transform place = transform_between(track, at);
      add_key(curves, rest, out_.point(place.position), out_.rotation(place.rotation));
      curves.scales.emplace_back(Vec3::Constant(track.first <= nearest && nearest <= track.last ? 1 : kAbsentScale));
    }
    drop_still_curves(curves, rest, 0, false);
    return curves;
  }

  /// Tracks of one name and one shape are one object that was moved about.
  void add_props(const Progress& progress) {
    struct Object {
      Prop look;
      Transform rest;
      std::vector<std::vector<const PropTrack*>> tracks;  ///< For each take.
    };
    std::vector<Object> objects;
    for (std::size_t take = 0; take < takes_.size(); ++take) {
      for (const PropTrack& track : takes_[take].tracks) {
        Prop look = track.prop;
        look.position.setZero();
        look.heading = look.mass = 0;
        const std::size_t index = std::ranges::find(objects, look, &Object::look) - objects.begin();
        if (index == objects.size())
          objects.push_back({look, transform_at(track, track.first), {takes_.size(), std::vector<const PropTrack*>()}});
        objects[index].tracks[take].push_back(&track);
      }
    }
    for (const auto& [look, start, tracks] : objects) {
      report_progress(progress, 1);
      const Placement rest{out_.point(start.position), out_.rotation(start.rotation)};
      Model::Node& node = out_.model.nodes[out_.add_node({look.name, -1, rest})];
      if (Mesh mesh = prop_mesh(look); !mesh.triangles.empty())
        node.shape = out_.shape_of(look.name, std::move(mesh), format_);
      for (std::size_t take = 0; take < takes_.size(); ++take)
        bake_.clips[take].nodes.push_back(prop_curves(takes_[take], tracks[take], rest));
    }
  }

  void add_cameras() {
    // An FBX camera looks along its +X.
    const Quat own_turn = format_ == Format::Fbx ? yaw(kPi / 2) : Quat::Identity();
    std::map<std::pair<std::string, float>, int> known;
    for (std::size_t index = 0; index < takes_.size(); ++index) {
      const Take& take = takes_[index];
      const ClipClock clock(take.motion, options_.fps);
      for (const SceneCamera& camera : take.scene.cameras) {
        const auto place_at = [&](int frame) {
          const Transform place = camera_at(camera, take.motion, frame * clock.step);
          return Placement{out_.point(place.position), out_.turn * place.rotation * own_turn};
        };
        const auto [entry, fresh] = known.try_emplace({camera.name, camera.focal_length});
        if (fresh) entry->second = out_.add_node({camera.name, -1, place_at(0)});
        Model::Node& node = out_.model.nodes[entry->second];
        node.focal_length = camera.focal_length;
        bake_.clips[index].nodes.resize(out_.model.nodes.size());
        Curves& curves = bake_.clips[index].nodes[entry->second] = Curves();
        for (int frame = 0; frame < clock.frames; ++frame) {
          const Placement place = place_at(frame);
          add_key(curves, node.local, place.position, place.rotation);
        }
        drop_still_curves(curves, node.local, 0, false);
      }
    }
  }

  std::span<const Take> takes_;
  const Cast& cast_;
  Format format_;
  const ExportOptions& options_;
  ExportModel out_;
  std::vector<Affine> rest_;  ///< The character's nodes in the file's space.
  Bake bake_;
};

}  // namespace

int frames_at(const Motion& motion, float fps) { return static_cast<int>(motion.seconds() * fps + 1e-2) + 1; }

ClipClock::ClipClock(const Motion& motion, float fps) : frames(frames_at(motion, fps)), step(1.0 / fps) {
  if (!is_loop(motion) || fps == motion.fps) return;
  frames = std::max(static_cast<int>(std::lround(motion.seconds() * fps)), 1) + 1;
  step = motion.seconds() / (frames - 1);
}

Transform transform_between(const PropTrack& track, double frame) {
  const int before = static_cast<int>(frame + 1e-4);
  const auto share = static_cast<float>(frame - before);
  Transform a = transform_at(track, before);
  if (share < 1e-4F) return a;
  const Transform b = transform_at(track, before + 1);
  return {a.position + share * (b.position - a.position), a.rotation.slerp(share, b.rotation).normalized()};
}

Bake bake_takes(std::span<const Take> takes, const Cast& cast, Format format, const ExportOptions& options,
                const Progress& progress) {
  return Baker(takes, cast, format, options).bake(progress);
}

}  // namespace understudy

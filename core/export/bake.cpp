#include "core/export/bake.h"

#include <algorithm>
#include <map>
#include <set>

#include "core/io/text.h"

namespace understudy {
namespace {

constexpr float kAbsentScale = 1e-4F;  // Not 0, which leaves importers a matrix that they cannot decompose.
constexpr int kFramesPerReport = 256;

/// From the scene's metres and axes to the file's.
struct FileSpace {
  Quat turn;
  float scale;
  bool turn_local_axes;  ///< So that what has no rotation in the scene has none in the file.

  [[nodiscard]] Vec3 point(const Vec3& p) const { return scale * (turn * p); }
  [[nodiscard]] Transform place(const Transform& t) const {
    return {point(t.position), turn_local_axes ? turn * t.rotation * turn.conjugate() : turn * t.rotation};
  }
  [[nodiscard]] Mesh shape(Mesh mesh) const {
    for (Vec3& position : mesh.positions) position = point(position);
    for (Vec3& normal : mesh.normals) normal = turn * normal;
    return mesh;
  }
};

Transform in_frame_of(const Transform& parent, const Transform& child) {
  return {parent.to_local(child.position), (parent.rotation.conjugate() * child.rotation).normalized()};
}

void add_key(BakedNode& node, const Transform& local) {
  const Quat& before = node.rotations.empty() ? node.rest.rotation : node.rotations.back();
  const bool flipped = before.dot(local.rotation) < 0;
  node.rotations.push_back(flipped ? Quat(-local.rotation.coeffs()) : local.rotation);
  node.positions.push_back(local.position);
}

/// `tolerance` covers the rounding of world positions far from the origin.
void drop_still_curves(BakedNode& node, float tolerance) {
  const auto at_rest = [&](const Vec3& p) { return (p - node.rest.position).norm() <= tolerance; };
  if (std::ranges::all_of(node.positions, at_rest)) node.positions = std::vector{node.rest.position};
  const Quat first = node.rotations.front();
  const auto unturned = [&first](const Quat& q) { return (q.coeffs() - first.coeffs()).norm() < 1e-6F; };
  if (std::ranges::all_of(node.rotations, unturned)) node.rotations = std::vector{first};
  if (std::ranges::all_of(node.scales, [](float scale) { return scale == 1; })) node.scales = std::vector{1.F};
}

void bake_bones(Bake& bake, const Take& take, const Cast& cast, const FileSpace& space, BakeContent content,
                const Progress& progress) {
  const Character& character = *cast.performer.character;
  const bool bare = content == BakeContent::BareSkeleton;
  const std::vector<Transform> rest = bare ? cast.performer.pose(Pose()) : rest_in_world(character);
  const auto in_file = [&](const std::vector<Transform>& world, std::size_t bone) {
    const Transform& t = world[bone];
    return space.place(bare ? Transform{t.position, t.rotation * rest[bone].rotation.conjugate()} : t);
  };
  const auto local = [&](const std::vector<Transform>& world, std::size_t bone) {
    const int parent = character.bones[bone].parent;
    return parent < 0 ? in_file(world, bone) : in_frame_of(in_file(world, parent), in_file(world, bone));
  };
  bake.bones.resize(character.bones.size());
  for (std::size_t bone = 0; bone < bake.bones.size(); ++bone) {
    BakedNode& node = bake.bones[bone];
    node.name = character.bones[bone].name;
    node.parent = character.bones[bone].parent;
    node.rest = local(rest, bone);
    node.rest_in_world = in_file(rest, bone);
    node.tip = cast.is_default ? space.point(tip_offset(static_cast<int>(bone))) : Vec3(node.rest.position / 2);
    node.positions.reserve(bake.frames);
    node.rotations.reserve(bake.frames);
  }
  float farthest = 1;
  for (int frame = 0; frame < bake.frames; ++frame) {
    if (frame % kFramesPerReport == 0) report_progress(progress, static_cast<float>(frame) / bake.frames);
    const Pose pose = sample(take.motion, frame / static_cast<double>(bake.fps));
    const std::vector<Transform> world = cast.performer.pose(pose);
    farthest = std::max(farthest, pose.root.norm());
    for (std::size_t bone = 0; bone < world.size(); ++bone) add_key(bake.bones[bone], local(world, bone));
  }
  for (BakedNode& node : bake.bones) drop_still_curves(node, space.scale * (5e-5F + 1e-6F * farthest));
}

/// Tracks of one name and one shape are one object that was moved about.
std::vector<std::vector<const PropTrack*>> objects_of(const Take& take) {
  std::vector<std::vector<const PropTrack*>> objects;
  std::map<std::string, std::size_t> latest;
  for (const PropTrack& track : take.tracks) {
    const auto known = latest.find(track.prop.name);
    const Prop* before = known == latest.end() ? nullptr : &objects[known->second].back()->prop;
    if (before == nullptr || before->type != track.prop.type || before->size != track.prop.size ||
        before->hanging != track.prop.hanging || before->mesh != track.prop.mesh) {
      latest[track.prop.name] = objects.size();
      objects.emplace_back();
    }
    objects[latest[track.prop.name]].push_back(&track);
  }
  return objects;
}

BakedNode bake_prop(const Bake& bake, const Take& take, const std::vector<const PropTrack*>& tracks,
                    const FileSpace& space) {
  const PropTrack& first = *tracks.front();
  BakedNode node;
  node.name = first.prop.name;
  node.mesh = space.shape(prop_mesh(first.prop));
  node.rest = node.rest_in_world = space.place(transform_at(first, first.first));
  const bool still = first.samples.size() == 1 && first.first == 0 && first.last >= take.frames() - 1;
  std::size_t current = 0;
  for (int frame = 0; frame < (still ? 1 : bake.frames); ++frame) {
    const double at = frame * static_cast<double>(take.motion.fps) / bake.fps;
    const int nearest = std::min(static_cast<int>(std::lround(at)), take.frames() - 1);
    while (current + 1 < tracks.size() && tracks[current + 1]->first <= nearest) ++current;
    const PropTrack& track = *tracks[current];
    add_key(node, space.place(transform_between(track, at)));
    node.scales.push_back(track.first <= nearest && nearest <= track.last ? 1 : kAbsentScale);
  }
  drop_still_curves(node, 0);
  return node;
}

void make_names_unique(Bake& bake) {
  std::set<std::string> used = {"Armature", "Body"};
  for (std::vector<BakedNode>* nodes : {&bake.bones, &bake.props}) {
    for (BakedNode& node : *nodes) {
      std::string stem = node.name.empty() ? "unnamed" : valid_utf8(node.name);
      std::ranges::replace_if(
          stem, [](unsigned char c) { return c < ' '; }, ' ');
      node.name = stem;
      for (int copy = 2; !used.insert(node.name).second; ++copy) node.name = stem + "_" + std::to_string(copy);
    }
  }
}

}  // namespace

int frames_at(const Motion& motion, float fps) { return static_cast<int>(motion.seconds() * fps + 1e-2) + 1; }

Transform transform_between(const PropTrack& track, double frame) {
  const int before = static_cast<int>(frame + 1e-4);
  const auto share = static_cast<float>(frame - before);
  Transform a = transform_at(track, before);
  if (share < 1e-4F) return a;
  const Transform b = transform_at(track, before + 1);
  return {a.position + share * (b.position - a.position), a.rotation.slerp(share, b.rotation).normalized()};
}

Quat y_up_to_z_up() { return from_rotation_vector(Vec3::UnitX() * kPi / 2); }

Bake bake_take(const Take& take, const Cast& cast, const ExportOptions& options, BakeContent content,
               const Progress& progress) {
  Bake bake;
  bake.name = take.name.empty() ? "Take" : one_line(take.name);
  bake.fps = options.fps;
  bake.frames = frames_at(take.motion, options.fps);
  bake.metres_per_unit = metres_per(options.unit);
  bake.up = options.up;
  // A user's rig keeps its bones' own axes, so that the animation fits the rig that they already have.
  FileSpace space{options.up == UpAxis::Z ? y_up_to_z_up() : Quat::Identity(),
                  1 / (bake.metres_per_unit * cast.enlargement),
                  cast.is_default || content == BakeContent::BareSkeleton};
  bake_bones(bake, take, cast, space, content, progress);
  if (content == BakeContent::Everything) {
    bake.mesh = space.shape(cast.performer.character->mesh);
    bake.influences = cast.performer.character->influences;
    space.turn_local_axes = true;
    for (const auto& tracks : objects_of(take)) {
      report_progress(progress, 1);
      bake.props.push_back(bake_prop(bake, take, tracks, space));
    }
  }
  make_names_unique(bake);
  return bake;
}

}  // namespace understudy

#include "core/import/model_file.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/words.h"
#include "core/figure/weld.h"
#include "core/import/assimp_reader.h"
#include "core/import/gltf_reader.h"
#include "core/import/import.h"
#include "core/io/files.h"
#include "core/io/text.h"

namespace understudy {
namespace {

constexpr double kMostClipTransforms = 40e6;  // Frames times nodes.

/// How far the bones' bind pose extends along Y, if the skin is turned as `skin_space` is.
float bound_height(const std::vector<const Affine*>& inverse_binds, const Affine& skin_space) {
  Eigen::AlignedBox3f bounds;
  for (const Affine* unbind : inverse_binds) {
    if (unbind != nullptr) bounds.extend(rigid_part(skin_space).rotation * Vec3(unbind->inverse().translation()));
  }
  return bounds.sizes().y();
}

void rest_in_bind_pose(Model& model) {
  const auto joints = [](const Model::Node& node) { return node.shape ? node.shape->joints.size() : 0; };
  const auto skin = std::ranges::max_element(model.nodes, {}, joints);
  if (skin == model.nodes.end() || joints(*skin) == 0) return;

  // In the bind pose every bone carries the skin to the same place.
  std::vector<Affine> pose = model.worlds();
  std::vector<const Affine*> bound(pose.size());
  std::vector<Affine> carried;
  for (std::size_t joint = 0; joint < joints(*skin); ++joint) {
    const Affine& unbind = skin->shape->inverse_binds[joint];
    if (!std::isnormal(Mat3(unbind.linear()).determinant())) continue;
    bound[skin->shape->joints[joint]] = &unbind;
    carried.push_back(pose[skin->shape->joints[joint]] * unbind);
  }
  const auto like_first = [&carried](const Affine& m) {
    return rigid_part(m).rotation.angularDistance(rigid_part(carried.front()).rotation) < radians(1);
  };
  if (std::ranges::all_of(carried, like_first)) return;

  Affine skin_space = pose[skin - model.nodes.begin()];
  // glTF ignores a skinned mesh's node. Some exporters bind in that node's space all the same, and lie down without it.
  if (model.origin == Model::Origin::Gltf &&
      bound_height(bound, skin_space) < 1.5F * bound_height(bound, Affine::Identity()))
    skin_space.setIdentity();
  const float scale =
      std::cbrt(std::abs(Mat3(carried.front().linear()).determinant() / Mat3(skin_space.linear()).determinant()));
  if (!std::isnormal(scale)) return;
  skin_space.linear() *= scale;
  for (std::size_t i = 0; i < pose.size(); ++i) {
    Model::Node& node = model.nodes[i];
    const Affine above = node.parent < 0 ? Affine::Identity() : pose[node.parent];
    if (bound[i] != nullptr)
      node.local = placement_of(above.inverse() * skin_space * bound[i]->inverse(), node.local.scale);
    pose[i] = above * node.local.matrix();
  }
}

/// The bones, what they hang from and what hangs from them. A childless node that holds a mesh is a thing.
std::vector<bool> skeleton_of(const Model& model) {
  const int count = static_cast<int>(model.nodes.size());
  const bool marked = std::ranges::any_of(model.nodes, &Model::Node::is_bone);
  std::vector<bool> has_child(count);
  for (const Model::Node& node : model.nodes) {
    if (node.parent >= 0) has_child[node.parent] = true;
  }
  std::vector<bool> skeleton(count);
  for (int i = 0; i < count; ++i) {
    const Model::Node& node = model.nodes[i];
    const bool thing = node.shape && !has_child[i] && (marked || node.parent < 0);
    skeleton[i] = node.is_bone || (!thing && (!marked || (node.parent >= 0 && skeleton[node.parent])));
  }
  for (int i = count - 1; i >= 0; --i) {
    if (skeleton[i] && model.nodes[i].parent >= 0) skeleton[model.nodes[i].parent] = true;
  }
  return skeleton;
}

}  // namespace

std::string counted(std::size_t count, std::string_view thing) {
  return fmt::format("{} {}{}", count, thing, count == 1 ? "" : "s");
}

void KeyTiming::add(std::span<const double> times) {
  if (times.size() < 2) return;
  first = std::min(first, times.front());
  last = std::max(last, times.back());
  if (times.size() <= most_keys) return;
  most_keys = times.size();
  std::vector<double> gaps;
  for (std::size_t i = 1; i < times.size(); ++i) gaps.push_back(times[i] > times[i - 1] ? times[i] - times[i - 1] : 0);
  const auto middle = gaps.begin() + std::ssize(gaps) / 2;
  std::ranges::nth_element(gaps, middle);
  spacing = *middle;
}

double KeyTiming::fps() const {
  const double rate = spacing > 0 ? 1 / spacing : 0;
  // Sparse keys are no frame rate.
  if (rate < 19) return 30;
  return std::min(std::abs(rate - std::round(rate)) < 5e-4 * rate ? std::round(rate) : rate, 240.0);
}

void ModelFile::add_piece(Model::Shape& shape, Model::Piece piece) {
  Mesh& mesh = piece.mesh;
  const std::size_t count = mesh.positions.size();
  const auto finite = [](const auto& values) {
    return std::ranges::all_of(values, [](const auto& v) { return v.allFinite(); });
  };
  if (!finite(mesh.positions)) throw InputError("a vertex is not finite");
  if (!std::ranges::all_of(mesh.triangles, [count](const auto& t) { return std::ranges::max(t) < count; })) {
    throw InputError("a triangle names a vertex that its mesh does not have");
  }
  if (mesh.triangles.empty()) return;
  const auto directed = [](const Vec3& normal) { return std::isnormal(normal.squaredNorm()); };
  if (mesh.normals.size() != count || !std::ranges::all_of(mesh.normals, directed)) mesh.normals.clear();
  for (Vec3& normal : mesh.normals) normal.normalize();
  if (mesh.colours.size() != count || !finite(mesh.colours)) mesh.colours.clear();
  std::erase_if(piece.uvs, [&](const std::vector<Vec2>& uvs) { return uvs.size() != count || !finite(uvs); });

  std::erase_if(piece.weights, [&](const Model::Weight& weight) {
    return weight.vertex >= count || weight.joint >= std::ssize(shape.joints) ||
           !(weight.share > 0 && weight.share < 1e6F);
  });
  std::vector<float> totals(shape.joints.empty() ? 0 : count);
  for (const Model::Weight& weight : piece.weights) totals[weight.vertex] += weight.share;
  for (Model::Weight& weight : piece.weights) weight.share /= totals[weight.vertex];
  for (std::uint32_t vertex = 0; vertex < totals.size(); ++vertex) {
    if (totals[vertex] == 0) piece.weights.push_back({vertex, 0, 1});
  }
  if (!shape.pieces.empty()) piece.morphs.resize(shape.pieces.front().morphs.size());
  weld(piece);
  vertices += mesh.positions.size();
  if (vertices > kMostModelVertices)
    throw InputError(fmt::format("has more than the limit of {} vertices", kMostModelVertices));
  shape.pieces.push_back(std::move(piece));
}

int ModelFile::add_picture(Picture picture) {
  if (longer_side(picture).value_or(0) > kLargestPictureSide) {
    throw InputError(fmt::format("the image {} is larger than the limit of {} pixels a side", in_quotes(picture.name),
                                 kLargestPictureSide));
  }
  model.pictures.push_back(std::make_shared<const Picture>(std::move(picture)));
  return static_cast<int>(model.pictures.size()) - 1;
}

ModelFile open_model(const std::filesystem::path& path) {
  check_readable(path, kLargestModelFile);
  const std::string ending = ending_of(path);
  const bool gltf = ending == ".glb" || ending == ".gltf" || ending == ".vrm" || ending == ".vrma";
  return on_behalf_of(path, [&] {
    std::optional<ModelFile> file;
    if (gltf) file = parse_gltf(read_bytes(path, kLargestModelFile), path.parent_path());
    if (!file) file = read_with_assimp(path);
    rest_in_bind_pose(file->model);
    for (std::size_t i = 0; i < file->animations.size(); ++i) {
      std::string& name = file->animations[i].name;
      name = name.empty() ? fmt::format("animation {}", i + 1) : one_line(name);
    }
    if (!file->animations.empty()) file->model.unread.push_back(counted(file->animations.size(), "animation"));
    return std::move(*file);
  });
}

std::vector<Bone> bones_of(const Model& model) {
  const std::vector<bool> skeleton = skeleton_of(model);
  if (std::ranges::count(skeleton, true) > kMostBones)
    throw InputError(fmt::format("has more than the limit of {} bones", kMostBones));
  const std::vector<Affine> worlds = model.worlds();
  const Affine to_metres = model.to_metres();
  std::vector<int> bone_of(worlds.size(), -1);
  std::vector<Bone> bones;
  for (int i = 0; i < std::ssize(worlds); ++i) {
    if (!skeleton[i]) continue;
    const Model::Node& node = model.nodes[i];
    const Transform parent = node.parent < 0 ? Transform() : rigid_part(to_metres * worlds[node.parent]);
    const Transform world = rigid_part(to_metres * worlds[i]);
    if (!world.position.allFinite()) throw InputError("a node's transform is not finite");
    bone_of[i] = static_cast<int>(bones.size());
    bones.push_back({valid_utf8(node.name),
                     node.parent < 0 ? -1 : bone_of[node.parent],
                     {parent.to_local(world.position), (parent.rotation.conjugate() * world.rotation).normalized()},
                     Affine(world.rotation.conjugate() * Eigen::Translation3f(-world.position)),
                     node.role,
                     i});
  }
  return bones;
}

Clip clip_of(const ModelFile& file, std::size_t animation) {
  const ModelAnimation& source = file.animations[animation];
  const KeyTiming& timing = source.timing;
  const double frames = std::floor(timing.seconds() * timing.fps() + 0.5) + 1;
  if (!(timing.seconds() <= kLongestClipSeconds) ||
      frames * static_cast<double>(file.model.nodes.size()) > kMostClipTransforms) {
    throw InputError(fmt::format("the animation is too long: the limits are {} s and {:g} transforms",
                                 kLongestClipSeconds, kMostClipTransforms));
  }
  Clip clip;
  clip.name = source.name;
  clip.bones = bones_of(file.model);
  clip.fps = static_cast<float>(timing.fps());
  const Affine to_metres = file.model.to_metres();
  for (const Bone& bone : clip.bones) {
    if (!file.unturned.empty()) clip.unturned.push_back(rigid_part(to_metres * file.unturned[bone.node]));
  }
  for (int frame = 0; frame < frames; ++frame) {
    const std::vector<Affine> worlds = source.worlds(timing.start() + frame / timing.fps());
    for (const Bone& bone : clip.bones) {
      clip.world.push_back(rigid_part(to_metres * worlds[bone.node]));
      if (!clip.world.back().position.allFinite()) throw InputError(fmt::format("frame {} is not finite", frame + 1));
    }
  }
  return clip;
}

}  // namespace understudy

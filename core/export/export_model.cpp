#include "core/export/export_model.h"

#include <algorithm>
#include <numeric>
#include <set>
#include <utility>

#include "core/base/words.h"
#include "core/export/bone_sets.h"

namespace understudy {
namespace {

/// Keeps these nodes, in this order. A dropped node's children go to its parent, and stay where they are.
void keep_nodes(ExportModel& out, const std::vector<int>& order) {
  std::vector<Model::Node>& nodes = out.model.nodes;
  std::vector<int> place(nodes.size(), -1);
  for (int i = 0; i < std::ssize(order); ++i) place[order[i]] = i;
  std::vector<Model::Node> kept;
  std::vector<int> bone_of;
  kept.reserve(order.size());
  bone_of.reserve(order.size());
  for (const int old : order) {
    Model::Node& node = kept.emplace_back(std::move(nodes[old]));
    for (; node.parent >= 0 && place[node.parent] < 0; node.parent = nodes[node.parent].parent) {
      node.local = placement_of(nodes[node.parent].local.matrix() * node.local.matrix(), node.local.scale);
    }
    if (node.parent >= 0) node.parent = place[node.parent];
    if (node.shape) std::ranges::for_each(node.shape->joints, [&place](int& joint) { joint = place[joint]; });
    bone_of.push_back(out.bone_of[old]);
  }
  nodes = std::move(kept);
  out.bone_of = std::move(bone_of);
}

template <typename Test>
void drop_nodes(ExportModel& out, const Test& unwanted) {
  std::vector<int> order(out.model.nodes.size());
  std::iota(order.begin(), order.end(), 0);
  std::erase_if(order, unwanted);
  keep_nodes(out, order);
}

void add_skin(ExportModel& out, const Cast& cast, Format format) {
  const Character& character = *cast.performer.character;
  const int count = static_cast<int>(out.model.nodes.size());
  // Fingers that have no bones are better set at ease than spread.
  const bool folded = count < std::ssize(character.bones);
  Model::Shape shape =
      out.shape_of("Body", folded ? skinned(cast.performer, Pose(), {relaxed_curls()}) : character.mesh, format);
  for (const Affine& world : out.model.worlds()) {
    shape.joints.push_back(static_cast<int>(shape.joints.size()));
    shape.inverse_binds.push_back(world.inverse());
  }
  for (std::uint32_t vertex = 0; vertex < character.influences.size(); ++vertex) {
    Influence merged;
    for (std::size_t i = 0; i < merged.bones.size(); ++i) {
      int bone = character.influences[vertex].bones[i];
      while (bone >= count) bone = character.bones[bone].parent;
      merged.add(bone, character.influences[vertex].weights[i]);
    }
    for (std::size_t i = 0; i < merged.bones.size(); ++i) {
      if (merged.weights[i] > 0) shape.pieces[0].weights.push_back({vertex, merged.bones[i], merged.weights[i]});
    }
  }
  out.model.nodes[out.add_node({"Body"})].shape = std::move(shape);
}

/// Puts a new node over these ones, which have one parent. Returns its number.
int insert_above(ExportModel& out, Model::Node node, const std::vector<int>& children) {
  node.parent = out.model.nodes[children.front()].parent;
  const int added = out.add_node(std::move(node));
  for (const int child : children) out.model.nodes[child].parent = added;
  std::vector<int> order(added);
  std::iota(order.begin(), order.end(), 0);
  order.insert(order.begin() + children.front(), added);
  keep_nodes(out, order);
  return children.front();
}

std::vector<int> bones_under(const Model& model, int parent) {
  std::vector<int> bones;
  for (int i = 0; i < std::ssize(model.nodes); ++i) {
    if (model.nodes[i].parent == parent && model.nodes[i].is_bone) bones.push_back(i);
  }
  return bones;
}

/// For a character that came from no model, and for BVH.
void build_from_bones(ExportModel& out, const Cast& cast, Format format, const ExportOptions& options) {
  const std::vector<Bone>& bones = cast.performer.character->bones;
  if (format == Format::Bvh) out.reference = cast.performer.pose(Pose());
  std::vector<Affine> rest(cast.is_default && !options.fingers ? kJointCount : bones.size());
  for (int i = 0; i < std::ssize(rest); ++i) {
    const BoneSet set = format == Format::Vrma ? BoneSet::Vrm : options.bone_names;
    const std::string name = cast.is_default && set != BoneSet::Smpl ? bone_name_in(set, i) : bones[i].name;
    out.bone_of[out.add_node({name, bones[i].parent, {}, true})] = i;
    const bool own_axes = !cast.is_default && format != Format::Bvh;
    rest[i] = Placement{out.point(out.reference[i].position),
                        own_axes ? out.turn * out.reference[i].rotation : Quat::Identity()}
                  .matrix();
  }
  rebind(out.model, rest, Affine::Identity());
  if (holds_scene(format) && !options.animation_only) add_skin(out, cast, format);
  // Engines make the node above a glTF's bones the skeleton. In FBX, Unreal would take it for the root bone.
  if (format == Format::Glb) insert_above(out, {"Armature"}, bones_under(out.model, -1));
}

void build_from_model(ExportModel& out, const Cast& cast, Format format, bool own_space) {
  const Character& character = *cast.performer.character;
  const Model space = std::exchange(out.model, *character.model);
  Model& model = out.model;
  out.bone_of.assign(model.nodes.size(), -1);
  for (int bone = 0; bone < std::ssize(character.bones); ++bone) out.bone_of[character.bones[bone].node] = bone;
  const Affine to_scene =
      Placement{cast.fit.position, cast.fit.rotation, Vec3::Constant(cast.unit * cast.enlargement)}.matrix() *
      model.to_metres();
  std::vector<Affine> rest = model.worlds();
  if (own_space) {
    const Placement back = placement_of(to_scene.inverse());
    out.turn = back.rotation;
    out.scale = back.scale.x();
    if (format == Format::Fbx) rebind(model, rest, Affine::Identity());
    return;
  }
  const Affine move = Placement{Vec3::Zero(), out.turn, Vec3::Constant(out.scale)}.matrix() * to_scene;
  for (std::size_t i = 0; i < rest.size(); ++i) {
    const Transform rigid = rigid_part(move * rest[i]);
    const bool skin = model.nodes[i].shape && !model.nodes[i].shape->joints.empty() && out.bone_of[i] < 0;
    rest[i] = skin ? Affine::Identity() : Placement{rigid.position, rigid.rotation}.matrix();
    // A rig with no skin does not say which of its nodes are bones.
    const bool within = model.nodes[i].parent >= 0 && model.nodes[model.nodes[i].parent].is_bone;
    if (!model.nodes[i].shape && (out.bone_of[i] == cast.pelvis || (within && out.bone_of[i] >= 0)))
      model.nodes[i].is_bone = true;
  }
  rebind(model, rest, move);
  model.metres_per_unit = space.metres_per_unit;
  model.z_up = space.z_up;
  model.faces_back = false;
  model.document = nullptr;
}

int pelvis_node(const ExportModel& out, const Cast& cast) {
  return static_cast<int>(std::ranges::find(out.bone_of, cast.pelvis) - out.bone_of.begin());
}

/// The rig's own bone on the floor above its pelvis, or else a new one.
int root_node(ExportModel& out, const Cast& cast) {
  constexpr float kHighestRoot = 0.3F;  // Metres.
  const std::vector<Model::Node>& nodes = out.model.nodes;
  int top = pelvis_node(out, cast);
  int root = -1;
  for (int node = nodes[top].parent; node >= 0; node = nodes[node].parent) {
    const bool low = out.bone_of[node] >= 0 && out.reference[out.bone_of[node]].position.y() < kHighestRoot;
    const bool named = node == nodes[top].parent && root < 0 && lowercase(nodes[node].name) == "root";
    if (nodes[node].is_bone) top = node;
    if (low && (nodes[node].is_bone || named)) root = node;
  }
  if (root >= 0) return root;
  return insert_above(out, {"root", -1, {}, true},
                      nodes[top].is_bone ? bones_under(out.model, nodes[top].parent) : std::vector{top});
}

/// Takes out of the materials what the format has no place for, and says what that was.
void fit_materials(ExportModel& out, Format format) {
  using Slot = Model::Slot;
  constexpr std::array<std::string_view, 8> kSlotNames = {
      "colour", "normal", "emission", "occlusion", "metal-and-roughness", "specular", "gloss", "opacity"};
  std::set<std::string> lost;
  for (Model::Material& material : out.model.materials) {
    std::map<Slot, int>& pictures = material.pictures;
    const auto lose = [&](Slot slot) {
      if (pictures.erase(slot) > 0) lost.insert(std::string(kSlotNames[static_cast<std::size_t>(slot)]) + " maps");
    };
    if (format == Format::Fbx) {
      lose(Slot::MetalAndRoughness);
    } else {
      if (pictures.contains(Slot::Opacity) && pictures.contains(Slot::Colour) &&
          pictures[Slot::Opacity] == pictures[Slot::Colour])
        pictures.erase(Slot::Opacity);
      for (const Slot slot : {Slot::Specular, Slot::Gloss, Slot::Opacity}) lose(slot);
    }
    std::erase_if(pictures, [&](const auto& use) {
      const Picture& picture = *out.model.pictures[use.second];
      return !longer_side(picture) && (lost.insert("the image " + in_quotes(picture.name)), true);
    });
  }
  for (const Model::Node& node : out.model.nodes) {
    if (!node.shape || format == Format::Fbx) continue;
    for (const Model::Piece& piece : node.shape->pieces) {
      std::vector<int> counts(piece.mesh.positions.size());
      for (const Model::Weight& weight : piece.weights) counts[weight.vertex] += weight.share > 0.01F ? 1 : 0;
      if (std::ranges::max(counts) > 4) lost.insert("weights past a vertex's strongest four");
    }
  }
  out.lost.insert(out.lost.end(), lost.begin(), lost.end());
}

/// Gathers an actor's nodes under one of its name, and has that name stand before theirs as a namespace does.
void name_after_actor(ExportModel& out, const std::string& actor) {
  std::vector<int> tops;
  for (int i = 0; i < std::ssize(out.model.nodes); ++i) {
    Model::Node& node = out.model.nodes[i];
    node.name = actor + ':' + node.name.substr(node.name.find_last_of(':') + 1);
    if (node.shape) node.shape->name = node.name;
    if (node.parent < 0 && (!node.shape || node.shape->joints.empty())) tops.push_back(i);
  }
  if (tops.empty()) return;
  const bool gathered = tops.size() == 1 && !out.model.nodes[tops[0]].is_bone && tops[0] != out.root;
  const int top = gathered ? tops[0] : insert_above(out, {}, tops);
  if (!gathered && out.root >= top) ++out.root;
  out.model.nodes[top].name = actor;
}

}  // namespace

Quat y_up_to_z_up() { return from_rotation_vector(Vec3::UnitX() * kPi / 2); }

int ExportModel::add_node(Model::Node node) {
  model.nodes.push_back(std::move(node));
  bone_of.push_back(-1);
  return static_cast<int>(bone_of.size()) - 1;
}

Model::Shape ExportModel::shape_of(const std::string& name, Mesh mesh, Format format) {
  Model::Material material{name};
  if (format == Format::Fbx) {
    // Few tools show an FBX's vertex colours unasked, so the material has their mean.
    material.colour.setZero();
    for (const Vec3& colour : mesh.colours) material.colour += colour / static_cast<float>(mesh.colours.size());
  }
  for (Vec3& position : mesh.positions) position = point(position);
  for (Vec3& normal : mesh.normals) normal = turn * normal;
  Model::Shape shape{name, {{std::move(mesh)}}};
  shape.pieces[0].material = static_cast<int>(model.materials.size());
  model.materials.push_back(std::move(material));
  return shape;
}

ExportModel export_model(const Cast& cast, Format format, const ExportOptions& options,
                         const std::string& company_name) {
  const Model* source = format == Format::Bvh ? nullptr : cast.performer.character->model.get();
  const bool gltf = format == Format::Glb || format == Format::Vrma;
  const bool alone = company_name.empty();
  ExportModel out;
  out.model.metres_per_unit = gltf ? 1 : metres_per(options.unit);
  out.model.z_up = !gltf && options.up == UpAxis::Z;
  out.turn = out.model.z_up ? y_up_to_z_up() : Quat::Identity();
  out.scale = 1 / (out.model.metres_per_unit * (alone ? cast.enlargement : 1));
  out.reference = rest_in_world(*cast.performer.character);
  if (source == nullptr) {
    build_from_bones(out, cast, format, options);
  } else {
    const bool own_space = alone && (gltf ? source->origin == Model::Origin::Gltf
                                          : source->origin == Model::Origin::Fbx && options.own_space);
    build_from_model(out, cast, format, own_space);
    std::vector<Model::Node>& nodes = out.model.nodes;
    if (options.animation_only) {
      out.model.document = nullptr;
      for (Model::Node& node : nodes) node.shape.reset();
      drop_nodes(out, [&out](int node) { return out.bone_of[node] < 0; });
    } else if (!out.model.document) {
      out.lost = source->unread;
      fit_materials(out, format);
    }
    if (options.bare_root && !own_space) {
      const int pelvis = pelvis_node(out, cast);
      drop_nodes(out, [&](int node) {
        return !nodes[node].is_bone && !nodes[node].shape && out.model.is_within(pelvis, node) &&
               lowercase(nodes[node].name) != "root";
      });
    }
  }
  if ((options.root_motion && format != Format::Vrma) || (cast.skin_on_root && format != Format::Bvh))
    out.root = root_node(out, cast);
  if (!alone) name_after_actor(out, company_name);
  // What holds the pelvis or the IK bones stays where it is, or goes with the root.
  for (int& bone : out.bone_of) {
    if (std::ranges::count(cast.unmoved, bone) > 0) bone = -1;
  }
  return out;
}

}  // namespace understudy

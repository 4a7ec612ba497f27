#include "core/export/glb_document.h"

#include <algorithm>
#include <numeric>

namespace understudy {
namespace {

constexpr std::array<std::string_view, 14> kGltfLists = {
    "scenes", "nodes",      "cameras",   "meshes",      "skins",   "materials", "textures",
    "images", "animations", "accessors", "bufferViews", "buffers", "samplers",  "extensionsUsed"};

}  // namespace

GlbDocument::GlbDocument(const Model& model) : model_(model) {
  if (model.document) {
    json_ = parse_json(model.document->json, "the character", kDeepestGltfNesting);
    buffer_ = model.document->binary;
  } else {
    json_ = Json::object({{"asset", Json::object({{"version", "2.0"}, {"generator", "Understudy"}})}});
  }
  member_of(json_, "scene", 0);
  for (const std::string_view name : kGltfLists) member_of(json_, name, Json::list()).kind = Json::Kind::List;
  if (!list("scenes").items.empty()) return;
  Json top = Json::list();
  for (const Model::Node& node : model.nodes) {
    if (model.document && node.source >= 0 && (node.parent < 0 || model.nodes[node.parent].source < 0))
      top.push(node.source);
  }
  list("scenes").push(Json::object({{"nodes", top}}));
}

Json& GlbDocument::scene_nodes() {
  std::vector<Json>& scenes = list("scenes").items;
  return member_of(scenes[GltfValue(json_)["scene"].index_below(scenes.size())], "nodes", Json::list());
}

int GlbDocument::add_view(std::string_view bytes, Target target) {
  Json view = Json::object({{"buffer", 0}, {"byteOffset", buffer_.size()}, {"byteLength", bytes.size()}});
  if (target != kNoTarget) view.set("target", static_cast<int>(target));
  buffer_ += bytes;
  pad_to(buffer_, 4);
  return list("bufferViews").push(std::move(view));
}

int GlbDocument::add_accessor(std::string_view bytes, std::string_view type, Component component, Target target) {
  const std::size_t width = type == "MAT4" ? 16 : type == "SCALAR" ? 1 : type.back() - '0';
  return list("accessors")
      .push(Json::object({{"bufferView", add_view(bytes, target)},
                          {"componentType", static_cast<int>(component)},
                          {"count", bytes.size() / width / (component == kUnsignedShort ? 2 : 4)},
                          {"type", type}}));
}

int GlbDocument::add_matrices(std::span<const Affine> matrices) {
  std::string bytes;
  for (const Affine& matrix : matrices) {
    for (int column = 0; column < 4; ++column)
      put(bytes, matrix(0, column), matrix(1, column), matrix(2, column), column == 3 ? 1.F : 0.F);
  }
  return add_accessor(bytes, "MAT4", kFloat);
}

void GlbDocument::set_bounds(Json lowest, Json highest) {
  list("accessors").items.back().set("min", std::move(lowest));
  list("accessors").items.back().set("max", std::move(highest));
}

void GlbDocument::bound(const std::vector<Vec3>& points, Eigen::AlignedBox3f box) {
  for (const Vec3& point : points) box.extend(point);
  const auto exactly = [](const Vec3& v) { return Json::list({double{v.x()}, double{v.y()}, double{v.z()}}); };
  set_bounds(exactly(box.min()), exactly(box.max()));
}

int GlbDocument::add_morph(const Model::Morph& morph, std::size_t vertices) {
  std::vector<std::size_t> order(morph.vertices.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&morph](std::size_t i) { return morph.vertices[i]; });
  std::string places;
  std::string shifts;
  for (const std::size_t i : order) {
    put(places, morph.vertices[i]);
    put_all(shifts, morph.shifts[i]);
  }
  if (order.empty()) {
    put(places, std::uint32_t{0});
    put(shifts, 0.F, 0.F, 0.F);
  }
  const Json sparse = Json::object(
      {{"count", places.size() / 4},
       {"indices", Json::object({{"bufferView", add_view(places)}, {"componentType", static_cast<int>(kUnsignedInt)}})},
       {"values", Json::object({{"bufferView", add_view(shifts)}})}});
  const int accessor = list("accessors")
                           .push(Json::object({{"componentType", static_cast<int>(kFloat)},
                                               {"count", vertices},
                                               {"type", "VEC3"},
                                               {"sparse", sparse}}));
  bound(morph.shifts, order.size() < vertices ? Eigen::AlignedBox3f(Vec3::Zero()) : Eigen::AlignedBox3f());
  return accessor;
}

Json GlbDocument::texture(int picture) {
  const auto [known, fresh] = textures_.try_emplace(picture);
  if (fresh) {
    const Picture& own = *model_.pictures[picture];
    const int view =
        add_view(own.ending().empty() ? as_png(own.name, decoded(own, kLargestPictureSide)).bytes : own.bytes);
    const int image = list("images").push(Json::object(
        {{"name", own.name}, {"bufferView", view}, {"mimeType", own.ending() == ".jpg" ? "image/jpeg" : "image/png"}}));
    known->second = list("textures").push(Json::object({{"source", image}}));
  }
  return Json::object({{"index", known->second}});
}

int GlbDocument::material(int index) {
  using Slot = Model::Slot;
  const auto [known, fresh] = materials_.try_emplace(index);
  if (!fresh) return known->second;
  const Model::Material& own = model_.materials[index];
  Json surface =
      Json::object({{"baseColorFactor", Json::list({own.colour.x(), own.colour.y(), own.colour.z(), own.opacity})},
                    {"metallicFactor", own.metal},
                    {"roughnessFactor", own.roughness}});
  Json entry = Json::object({{"name", own.name}});
  for (const auto& [slot, holder, key] : {std::tuple{Slot::Colour, &surface, "baseColorTexture"},
                                          {Slot::MetalAndRoughness, &surface, "metallicRoughnessTexture"},
                                          {Slot::Normal, &entry, "normalTexture"},
                                          {Slot::Occlusion, &entry, "occlusionTexture"},
                                          {Slot::Emission, &entry, "emissiveTexture"}}) {
    if (own.pictures.contains(slot)) holder->set(key, texture(own.pictures.at(slot)));
  }
  entry.set("pbrMetallicRoughness", std::move(surface));
  const Vec3 emission = own.pictures.contains(Slot::Emission) && own.emission.isZero() ? Vec3::Ones() : own.emission;
  if (!emission.isZero()) entry.set("emissiveFactor", Json::list_of(emission));
  if (own.see_through || own.opacity < 1) entry.set("alphaMode", own.opacity < 1 ? "BLEND" : "MASK");
  if (own.two_sided) entry.set("doubleSided", true);
  return known->second = list("materials").push(std::move(entry));
}

Json GlbDocument::primitive(const Model::Piece& piece) {
  const Mesh& mesh = piece.mesh;
  Json attributes = Json::object({{"POSITION", add_floats(mesh.positions, "VEC3", kVertices)}});
  bound(mesh.positions, {});
  if (!mesh.normals.empty()) attributes.set("NORMAL", add_floats(mesh.normals, "VEC3", kVertices));
  if (!mesh.colours.empty()) attributes.set("COLOR_0", add_floats(mesh.colours, "VEC3", kVertices));
  for (std::size_t set = 0; set < piece.uvs.size(); ++set) {
    attributes.set("TEXCOORD_" + std::to_string(set), add_floats(piece.uvs[set], "VEC2", kVertices));
  }
  if (!piece.weights.empty()) {
    std::string joints;
    std::string weights;
    for (const Influence& influence : influences_of(piece)) {
      put_all(joints, influence.bones);
      put_all(weights, influence.weights);
    }
    attributes.set("JOINTS_0", add_accessor(joints, "VEC4", kUnsignedShort, kVertices));
    attributes.set("WEIGHTS_0", add_accessor(weights, "VEC4", kFloat, kVertices));
  }
  std::string corners;
  for (const auto& triangle : mesh.triangles) put_all(corners, triangle);
  Json entry =
      Json::object({{"attributes", attributes}, {"indices", add_accessor(corners, "SCALAR", kUnsignedInt, kIndices)}});
  if (piece.material >= 0) entry.set("material", material(piece.material));
  for (const Model::Morph& morph : piece.morphs) {
    member_of(entry, "targets", Json::list())
        .push(Json::object({{"POSITION", add_morph(morph, mesh.positions.size())}}));
  }
  return entry;
}

int GlbDocument::add_mesh(const Model::Shape& shape) {
  Json primitives = Json::list();
  for (const Model::Piece& piece : shape.pieces) primitives.push(primitive(piece));
  Json mesh = Json::object({{"name", shape.name}, {"primitives", primitives}});
  for (const Model::Morph& morph : shape.pieces.front().morphs) {
    member_of(mesh, "weights", Json::list()).push(morph.weight);
    member_of(member_of(mesh, "extras", Json::object()), "targetNames", Json::list()).push(morph.name);
  }
  return list("meshes").push(std::move(mesh));
}

void GlbDocument::use_extension(const std::string& name) {
  Json& used = list("extensionsUsed");
  if (std::ranges::count(used.items, name, &Json::text) == 0) used.push(name);
}

void GlbDocument::set_extension(const std::string& name, Json value) {
  use_extension(name);
  member_of(json_, "extensions", Json::object()).set(name, std::move(value));
}

std::string GlbDocument::finish() {
  list("buffers").push(Json::object({{"byteLength", buffer_.size()}}));
  for (const std::string_view name : kGltfLists) {
    if (list(name).items.empty()) erase_member(json_, name);
  }
  std::string text = json_.dump();
  pad_to(text, 4, ' ');
  std::string bytes = "glTF";
  put(bytes, std::uint32_t{2}, size32(28 + text.size() + buffer_.size()), size32(text.size()));
  bytes += "JSON" + text;
  put(bytes, size32(buffer_.size()), 'B', 'I', 'N', '\0');
  bytes += buffer_;
  return bytes;
}

}  // namespace understudy

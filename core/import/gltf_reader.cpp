#include "core/import/gltf_reader.h"

#include <algorithm>
#include <numeric>

#include "core/base/error.h"
#include "core/io/text.h"

namespace understudy {
namespace {

class GltfReader {
 public:
  explicit GltfReader(GltfData data) : data_(std::move(data)) {}

  ModelFile read() {
    model().origin = Model::Origin::Gltf;
    read_pictures();
    for (const GltfValue material : data_["materials"].items()) read_material(material);
    read_nodes();
    for (Model::Node& node : model().nodes) {
      const GltfValue entry = data_["nodes"].items()[node.source];
      if (entry["mesh"]) node.shape = read_shape(entry);
    }
    read_humanoid();
    file_.animations = gltf_animations(data_, model(), node_of_);
    if (data_["cameras"]) model().unread.push_back(counted(data_["cameras"].items().size(), "camera"));
    for (const Json& name : data_["extensionsUsed"].items()) {
      if (name.text == "KHR_mesh_quantization" || name.text == "KHR_texture_transform") continue;
      model().unread.push_back("the extension " + one_line(name.text));
    }
    if (has_lines_) model().unread.emplace_back("points and lines");
    file_.notices = std::move(data_.notices);
    model().document =
        std::make_shared<const Model::Document>(Model::Document{data_.json.dump(), std::move(data_.binary)});
    return std::move(file_);
  }

 private:
  Model& model() { return file_.model; }

  template <typename Vector>
  std::vector<Vector> vectors(GltfValue accessor) {
    constexpr std::size_t kWidth = Vector::SizeAtCompileTime;
    const std::vector<float> values = data_.numbers(accessor, kWidth);
    std::vector<Vector> out(values.size() / kWidth);
    for (std::size_t i = 0; i < out.size(); ++i) out[i] = Vector(&values[i * kWidth]);
    return out;
  }

  void read_pictures() {
    std::size_t total = 0;
    for (const GltfValue image : data_["images"].items()) {
      const std::string name = image["name"] ? image["name"].text() : "image" + std::to_string(picture_of_.size() + 1);
      const std::string_view bytes = image["bufferView"] ? data_.view(image["bufferView"]) : "";
      if ((total += bytes.size()) > 4 * data_.binary.size()) throw InputError("damaged: many images share their bytes");
      picture_of_.push_back(bytes.empty() ? -1 : file_.add_picture({name, std::string(bytes)}));
    }
  }

  void read_material(GltfValue entry) {
    using Slot = Model::Slot;
    const GltfValue metal = entry["pbrMetallicRoughness"];
    const GltfValue glossy = entry["extensions"]["KHR_materials_pbrSpecularGlossiness"];
    const Eigen::Vector4f colour =
        (glossy ? glossy["diffuseFactor"] : metal["baseColorFactor"]).numbers<Eigen::Vector4f>({1, 1, 1, 1});
    const bool see_through = entry["alphaMode"] && entry["alphaMode"].text() != "OPAQUE";
    Model::Material material{entry["name"].text(),
                             colour.head<3>(),
                             entry["emissiveFactor"].numbers<Vec3>(Vec3::Zero()),
                             see_through ? colour.w() : 1,
                             metal["metallicFactor"].real(1),
                             metal["roughnessFactor"].real(1),
                             see_through,
                             entry["doubleSided"].real() != 0};
    colour_maps_.push_back(glossy ? glossy["diffuseTexture"] : metal["baseColorTexture"]);
    for (const auto& [slot, use] : {std::pair{Slot::Colour, colour_maps_.back()},
                                    {Slot::Normal, entry["normalTexture"]},
                                    {Slot::Emission, entry["emissiveTexture"]},
                                    {Slot::Occlusion, entry["occlusionTexture"]},
                                    {Slot::MetalAndRoughness, metal["metallicRoughnessTexture"]}}) {
      if (!use) continue;
      const GltfValue texture = data_["textures"].at(use["index"]);
      GltfValue source = texture["source"];
      for (const GltfValue other : texture["extensions"].items()) source = source ? source : other["source"];
      const int picture = source ? picture_of_[source.index_below(picture_of_.size())] : -1;
      if (picture >= 0) material.pictures[slot] = picture;
    }
    model().materials.push_back(std::move(material));
  }

  /// Lays out the scene's nodes parents first, and any bones that a skin has outside it.
  void read_nodes() {
    const std::span<const Json> entries = data_["nodes"].items();
    if (entries.size() > kMostNodes)
      throw InputError("has more than the limit of " + std::to_string(kMostNodes) + " nodes");
    node_of_.assign(entries.size(), -1);
    std::vector<bool> is_child(entries.size());
    for (const GltfValue entry : entries) {
      for (const GltfValue child : entry["children"].items()) {
        if (is_child[child.index_below(entries.size())]) throw InputError("damaged: a node has two parents");
        is_child[child.whole()] = true;
      }
    }
    const std::span<const Json> scenes = data_["scenes"].items();
    const GltfValue scene = scenes.empty()   ? GltfValue()
                            : data_["scene"] ? data_["scenes"].at(data_["scene"])
                                             : scenes[0];
    std::vector<bool> elsewhere(entries.size());
    for (const GltfValue other : scenes) {
      for (const GltfValue top : other["nodes"].items()) elsewhere[top.index_below(entries.size())] = true;
    }
    for (const GltfValue top : scene["nodes"].items()) elsewhere[top.whole()] = false;
    std::vector<std::pair<int, int>> waiting;
    for (int i = static_cast<int>(entries.size()) - 1; i >= 0; --i) {
      if (!is_child[i] && !elsewhere[i]) waiting.emplace_back(i, -1);
    }
    while (!waiting.empty()) {
      const auto [source, parent] = waiting.back();
      waiting.pop_back();
      const GltfValue entry = entries[source];
      node_of_[source] = static_cast<int>(model().nodes.size());
      const std::string name = entry["name"].text();
      model().nodes.push_back(
          {name.empty() ? "node" + std::to_string(source) : name, parent, gltf_placement(entry), false, source});
      const std::span<const Json> children = entry["children"].items();
      for (auto child = children.rbegin(); child != children.rend(); ++child) {
        waiting.emplace_back(static_cast<int>(child->number), node_of_[source]);
      }
    }
    for (const GltfValue skin : data_["skins"].items()) {
      for (const GltfValue joint : skin["joints"].items()) {
        if (const int node = node_named(joint); node >= 0) model().nodes[node].is_bone = true;
      }
    }
  }

  [[nodiscard]] int node_named(GltfValue index) const { return node_of_[index.index_below(node_of_.size())]; }

  void read_humanoid() {
    const GltfValue extensions = data_["extensions"];
    const auto give_role = [this](GltfValue bone, const std::string& role) {
      // VRM 0 marks an unused bone with the node -1.
      if (!bone["node"] || bone["node"].real() < 0) return;
      if (const int node = node_named(bone["node"]); node >= 0) model().nodes[node].role = role;
    };
    for (const char* name : {"VRMC_vrm", "VRMC_vrm_animation"}) {
      for (const Json& bone : extensions[name]["humanoid"]["humanBones"].items()) give_role(bone, bone.key);
    }
    for (const GltfValue bone : extensions["VRM"]["humanoid"]["humanBones"].items())
      give_role(bone, bone["bone"].text());
    model().faces_back = extensions["VRM"] && !extensions["VRMC_vrm"];
  }

  Model::Shape read_shape(GltfValue node) {
    const GltfValue mesh = data_["meshes"].at(node["mesh"]);
    Model::Shape shape{mesh["name"].text()};
    if (node["skin"]) {
      const GltfValue skin = data_["skins"].at(node["skin"]);
      const std::vector<float> binds = data_.numbers(skin["inverseBindMatrices"], 16);
      for (const GltfValue joint : skin["joints"].items()) {
        Affine unbind = Affine::Identity();
        const std::size_t at = 16 * shape.joints.size();
        if (at < binds.size()) unbind.affine() = Eigen::Matrix4f(&binds[at]).topRows<3>();
        shape.inverse_binds.push_back(unbind);
        shape.joints.push_back(node_named(joint));
        if (shape.joints.back() < 0) throw InputError("damaged: a skin's joint is not in the scene");
      }
    }
    for (const GltfValue primitive : mesh["primitives"].items()) {
      Model::Piece piece = read_piece(primitive);
      read_morphs(piece, primitive, mesh, node["weights"] ? node["weights"] : mesh["weights"]);
      file_.add_piece(shape, std::move(piece));
    }
    return shape;
  }

  void read_triangles(Mesh& mesh, GltfValue primitive) {
    enum Mode : std::size_t { kTriangles = 4, kStrip = 5, kFan = 6 };
    const std::size_t mode = primitive["mode"].whole(kTriangles);
    has_lines_ = has_lines_ || mode < kTriangles;
    std::vector<float> corners = data_.numbers(primitive["indices"], 1);
    if (!primitive["indices"]) {
      corners.resize(mesh.positions.size());
      std::iota(corners.begin(), corners.end(), 0);
    }
    const auto at = [&corners](std::size_t i) { return static_cast<std::uint32_t>(std::clamp(corners[i], 0.F, 1e9F)); };
    for (std::size_t i = 0; mode >= kTriangles && i + 2 < corners.size(); i += mode == kTriangles ? 3 : 1) {
      const std::size_t odd = mode == kStrip ? i % 2 : 0;
      mesh.triangles.push_back({at(mode == kFan ? 0 : i), at(i + 1 + odd), at(i + 2 - odd)});
    }
  }

  Model::Piece read_piece(GltfValue primitive) {
    const GltfValue attributes = primitive["attributes"];
    Model::Piece piece{{vectors<Vec3>(attributes["POSITION"]),
                        vectors<Vec3>(attributes["NORMAL"]),
                        vectors<Vec3>(attributes["COLOR_0"]),
                        {}}};
    if (!piece.mesh.positions.empty()) read_triangles(piece.mesh, primitive);
    const auto numbered = [&attributes](const char* stem, int set) { return attributes[stem + std::to_string(set)]; };
    for (int set = 0; numbered("TEXCOORD_", set); ++set) piece.uvs.push_back(vectors<Vec2>(numbered("TEXCOORD_", set)));
    for (int set = 0; numbered("JOINTS_", set); ++set) {
      const std::vector<float> joints = data_.numbers(numbered("JOINTS_", set), 4);
      const std::vector<float> shares = data_.numbers(numbered("WEIGHTS_", set), 4);
      for (std::size_t i = 0; i < std::min(joints.size(), shares.size()); ++i) {
        if (shares[i] > 0)
          piece.weights.push_back(
              {static_cast<std::uint32_t>(i / 4), static_cast<int>(std::clamp(joints[i], 0.F, 1e9F)), shares[i]});
      }
    }
    if (!primitive["material"]) return piece;
    piece.material = primitive["material"].index_below(model().materials.size());
    // The colour's UVs come first, as they are after its texture's own transform.
    const GltfValue use = colour_maps_[piece.material];
    const GltfValue transform = use["extensions"]["KHR_texture_transform"];
    if (const std::size_t set = use["texCoord"].whole(); set < piece.uvs.size())
      std::swap(piece.uvs[0], piece.uvs[set]);
    if (transform && !piece.uvs.empty()) {
      const Eigen::Matrix2f turn = Eigen::Rotation2Df(-transform["rotation"].real()).toRotationMatrix();
      const Vec2 scale = transform["scale"].numbers<Vec2>(Vec2::Ones());
      const Vec2 offset = transform["offset"].numbers<Vec2>(Vec2::Zero());
      for (Vec2& uv : piece.uvs[0]) uv = turn * Vec2(uv.cwiseProduct(scale)) + offset;
    }
    return piece;
  }

  void read_morphs(Model::Piece& piece, GltfValue primitive, GltfValue mesh, GltfValue weights) {
    const GltfValue listed = mesh["extras"]["targetNames"];
    const std::span<const Json> names = (listed ? listed : primitive["extras"]["targetNames"]).items();
    for (const GltfValue target : primitive["targets"].items()) {
      const std::size_t index = piece.morphs.size();
      Model::Morph morph{index < names.size() ? names[index].text : "morph" + std::to_string(index + 1),
                         index < weights.items().size() ? GltfValue(weights.items()[index]).real() : 0};
      const std::vector<Vec3> shifts = vectors<Vec3>(target["POSITION"]);
      for (std::uint32_t vertex = 0; vertex < std::min(shifts.size(), piece.mesh.positions.size()); ++vertex) {
        if (!std::isnormal(shifts[vertex].squaredNorm())) continue;
        morph.vertices.push_back(vertex);
        morph.shifts.push_back(shifts[vertex]);
      }
      piece.morphs.push_back(std::move(morph));
    }
  }

  GltfData data_;
  ModelFile file_;
  std::vector<int> node_of_;
  std::vector<int> picture_of_;
  std::vector<GltfValue> colour_maps_;  ///< For each material.
  bool has_lines_ = false;
};

}  // namespace

Placement gltf_placement(GltfValue node) {
  if (node["matrix"]) return placement_of(Affine(node["matrix"].numbers<Eigen::Matrix4f>(Eigen::Matrix4f::Identity())));
  return {node["translation"].numbers<Vec3>(Vec3::Zero()),
          Quat(node["rotation"].numbers<Eigen::Vector4f>({0, 0, 0, 1})).normalized(),
          node["scale"].numbers<Vec3>(Vec3::Ones())};
}

std::optional<ModelFile> parse_gltf(std::string_view bytes, const std::filesystem::path& folder) {
  std::optional<GltfData> data = GltfData::parse(bytes, folder);
  if (!data) return std::nullopt;
  return GltfReader(std::move(*data)).read();
}

}  // namespace understudy

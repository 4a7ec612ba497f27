#include <algorithm>
#include <set>

#include "core/export/fbx_objects.h"
#include "core/figure/weld.h"

namespace understudy {
namespace {

using Indices = std::vector<std::int32_t>;
using Reals = std::vector<double>;

Reals fbx_matrix(const Affine& matrix) { return {matrix.data(), matrix.data() + 16}; }

void add_vector(Reals& values, const Vec3& v) { values.insert(values.end(), {v.x(), v.y(), v.z()}); }

/// A shape's pieces as one surface, whose points are shared across seams. Vertices are counted through all pieces.
struct Surface {
  Indices points;              ///< For each vertex.
  std::vector<bool> is_first;  ///< For each vertex: it is the first at its point.
  Indices corners;             ///< Vertices, polygon after polygon.
  Indices polygons;            ///< The same as points; each polygon's last is inverted.
  Indices pieces;              ///< For each polygon.

  explicit Surface(const Model::Shape& shape) {
    std::uint32_t count = 0;
    for (const std::uint32_t number : weld_numbers(shape.pieces, false)) {
      points.push_back(static_cast<std::int32_t>(number));
      is_first.push_back(number == count);
      count = std::max(count, number + 1);
    }
    std::int32_t base = 0;
    for (int index = 0; index < std::ssize(shape.pieces); ++index) {
      const Model::Piece& piece = shape.pieces[index];
      bool open = false;
      for (std::size_t i = 0; i < piece.mesh.triangles.size(); ++i) {
        std::array<std::int32_t, 3> at{};
        for (std::size_t corner = 0; corner < 3; ++corner)
          at[corner] = base + static_cast<std::int32_t>(piece.mesh.triangles[i][corner]);
        const bool continues = open && !piece.continues.empty() && piece.continues[i];
        open = points[at[0]] != points[at[1]] && points[at[1]] != points[at[2]] && points[at[2]] != points[at[0]];
        if (!open) continue;
        if (continues) polygons.back() = ~polygons.back();
        if (!continues) pieces.push_back(index);
        for (std::size_t corner = continues ? 2 : 0; corner < 3; ++corner) {
          corners.push_back(at[corner]);
          polygons.push_back(points[at[corner]]);
        }
        polygons.back() = ~polygons.back();
      }
      base += static_cast<std::int32_t>(piece.mesh.positions.size());
    }
  }
};

class ShapeWriter {
 public:
  ShapeWriter(FbxObjects& objects, const Model& model, const std::vector<FbxId>& ids)
      : objects_(objects), out_(objects.out), model_(model), ids_(ids), worlds_(model.worlds()) {}

  void write() {
    bool skinned = false;
    for (std::size_t node = 0; node < ids_.size(); ++node) {
      const std::optional<Model::Shape>& shape = model_.nodes[node].shape;
      if (!shape || shape->pieces.empty()) continue;
      const Surface surface(*shape);
      const FbxId geometry = write_geometry(*shape, surface, ids_[node]);
      if (!shape->joints.empty()) write_skin(*shape, surface, geometry);
      if (!shape->pieces.front().morphs.empty()) write_morphs(*shape, surface, geometry);
      skinned = skinned || !shape->joints.empty();
    }
    if (skinned) write_bind_pose();
  }

 private:
  /// Calls `visit` with each piece and the number of its first vertex.
  template <typename Visit>
  static void for_pieces(const Model::Shape& shape, const Visit& visit) {
    std::size_t base = 0;
    for (const Model::Piece& piece : shape.pieces) {
      visit(piece, base);
      base += piece.mesh.positions.size();
    }
  }

  void write_layer_element(const char* type, int layer, const std::string& name, const char* key, const Reals& values,
                           const char* index_key, const Indices& corners) {
    open_layer_element(type, layer, name, "ByPolygonVertex");
    out_.leaf(key, values);
    out_.leaf(index_key, corners);
    out_.close();
  }

  void open_layer_element(const char* type, int layer, const std::string& name, const char* mapping) {
    layers_[layer].push_back(type);
    out_.open(type, layer);
    out_.leaf("Version", 101);
    out_.leaf("Name", name);
    out_.leaf("MappingInformationType", mapping);
    out_.leaf("ReferenceInformationType", "IndexToDirect");
  }

  void write_looks(const Model::Shape& shape, const Surface& surface) {
    Reals normals;
    Reals colours;
    std::size_t sets = 0;
    bool coloured = false;
    for (const Model::Piece& piece : shape.pieces) {
      Mesh mesh = piece.mesh;
      if (mesh.normals.empty()) compute_normals(mesh);
      coloured = coloured || !mesh.colours.empty();
      mesh.colours.resize(mesh.positions.size(), Vec3::Ones());
      for (const Vec3& normal : mesh.normals) add_vector(normals, normal);
      for (const Vec3& linear : mesh.colours) {
        add_vector(colours, linear.cwiseMax(0).array().pow(1 / 2.2F));
        colours.push_back(1);
      }
      sets = std::max(sets, piece.uvs.size());
    }
    write_layer_element("LayerElementNormal", 0, "", "Normals", normals, "NormalsIndex", surface.corners);
    if (coloured)
      write_layer_element("LayerElementColor", 0, "Colour", "Colors", colours, "ColorIndex", surface.corners);
    for (std::size_t set = 0; set < sets; ++set) {
      Reals uvs;
      for_pieces(shape, [&](const Model::Piece& piece, std::size_t base) {
        for (std::size_t i = 0; set < piece.uvs.size() && i < piece.uvs[set].size(); ++i) {
          uvs.insert(uvs.end(), {piece.uvs[set][i].x(), 1 - piece.uvs[set][i].y()});
        }
        uvs.resize(2 * (base + piece.mesh.positions.size()));
      });
      write_layer_element("LayerElementUV", static_cast<int>(set),
                          set == 0 ? "UVMap" : "UVMap" + std::to_string(set + 1), "UV", uvs, "UVIndex",
                          surface.corners);
    }
  }

  FbxId write_geometry(const Model::Shape& shape, const Surface& surface, FbxId node) {
    Reals places;
    Indices materials;
    Indices slot_of;
    for_pieces(shape, [&](const Model::Piece& piece, std::size_t base) {
      for (std::size_t i = 0; i < piece.mesh.positions.size(); ++i) {
        if (surface.is_first[base + i]) add_vector(places, piece.mesh.positions[i]);
      }
      slot_of.push_back(static_cast<std::int32_t>(std::ranges::find(materials, piece.material) - materials.begin()));
      if (slot_of.back() == std::ssize(materials)) materials.push_back(piece.material);
    });
    const FbxId geometry = objects_.open("Geometry", shape.name, "Geometry", "Mesh");
    out_.leaf("GeometryVersion", 124);
    out_.leaf("Vertices", places);
    out_.leaf("PolygonVertexIndex", surface.polygons);
    layers_.clear();
    write_looks(shape, surface);
    Indices slots = materials.size() > 1 ? surface.pieces : Indices{0};
    for (std::int32_t& slot : slots) slot = slot_of[slot];
    open_layer_element("LayerElementMaterial", 0, "", materials.size() > 1 ? "ByPolygon" : "AllSame");
    out_.leaf("Materials", slots);
    out_.close();
    for (const auto& [layer, types] : layers_) {
      out_.open("Layer", layer);
      out_.leaf("Version", 100);
      for (const char* type : types) {
        out_.open("LayerElement");
        out_.leaf("Type", type);
        out_.leaf("TypedIndex", layer);
        out_.close();
      }
      out_.close();
    }
    out_.close();
    objects_.link(geometry, node);
    for (const int index : materials) objects_.link(material(index), node);
    return geometry;
  }

  /// Importers unpack a picture under its file's name, so that is plain and unique.
  FbxId texture(int index) {
    const auto [known, fresh] = textures_.try_emplace(index);
    if (!fresh) return known->second;
    const Picture& picture = *model_.pictures[index];
    std::string stem = picture.name.substr(0, 80);
    std::ranges::replace_if(
        stem, [](unsigned char c) { return c > 127 || (std::isalnum(c) == 0 && c != '-'); }, '_');
    while (!file_stems_.insert(stem).second) stem += '_';
    const std::string file = stem + std::string(!picture.ending().empty()         ? picture.ending()
                                                : picture.bytes.starts_with("BM") ? ".bmp"
                                                                                  : ".tga");
    const FbxId video = objects_.open("Video", stem, "Video", "Clip");
    out_.leaf("Type", "Clip");
    out_.leaf("UseMipMap", 0);
    out_.leaf("Filename", file);
    out_.leaf("RelativeFilename", file);
    out_.leaf("Content", std::as_bytes(std::span(picture.bytes)));
    out_.close();
    known->second = objects_.open("Texture", stem, "Texture", "");
    out_.leaf("Type", "TextureVideoClip");
    out_.leaf("Version", 202);
    out_.leaf("TextureName", stem + '\0' + '\1' + "Texture");
    out_.leaf("Media", stem + '\0' + '\1' + "Video");
    out_.leaf("FileName", file);
    out_.leaf("RelativeFilename", file);
    out_.close();
    objects_.link(video, known->second);
    return known->second;
  }

  FbxId material(int index) {
    using Slot = Model::Slot;
    constexpr std::array<std::string_view, 8> kProperties = {
        "DiffuseColor",  "NormalMap",         "EmissiveColor",   "AmbientColor", "",
        "SpecularColor", "ShininessExponent", "TransparentColor"};
    const auto [known, fresh] = materials_.try_emplace(index);
    if (!fresh) return known->second;
    Model::Material own = index < 0 ? Model::Material{"Plain"} : model_.materials[index];
    known->second =
        objects_.open("Material", own.name.empty() ? "Material" + std::to_string(index + 1) : own.name, "Material", "");
    out_.leaf("Version", 102);
    out_.leaf("ShadingModel", "phong");
    out_.leaf("MultiLayer", 0);
    out_.open("Properties70");
    objects_.write_triple("DiffuseColor", "Color", own.colour);
    objects_.write_triple("EmissiveColor", "Color", own.emission);
    objects_.write_number("TransparencyFactor", 1 - own.opacity);
    objects_.write_number("Opacity", own.opacity);
    // Blender's reading of roughness and metal, which others follow.
    for (const char* name : {"Shininess", "ShininessExponent"})
      objects_.write_number(name, std::pow(10 * (1 - own.roughness), 2));
    // glTF's metal is 1 unless it is set, and then a map that FBX lacks usually takes it away.
    objects_.write_number("ReflectionFactor", own.metal < 1 ? own.metal : 0);
    out_.close();
    out_.close();
    if (own.see_through && own.pictures.contains(Slot::Colour))
      own.pictures.try_emplace(Slot::Opacity, own.pictures[Slot::Colour]);
    for (const auto& [slot, picture] : own.pictures)
      objects_.link(texture(picture), known->second, kProperties[static_cast<std::size_t>(slot)]);
    return known->second;
  }

  void write_skin(const Model::Shape& shape, const Surface& surface, FbxId geometry) {
    const FbxId skin = objects_.open("Deformer", shape.name, "Deformer", "Skin");
    out_.leaf("Version", 101);
    out_.leaf("Link_DeformAcuracy", 50.0);
    out_.close();
    objects_.link(skin, geometry);
    std::vector<Indices> points(shape.joints.size());
    std::vector<Reals> shares(shape.joints.size());
    for_pieces(shape, [&](const Model::Piece& piece, std::size_t base) {
      for (const auto& [vertex, joint, share] : piece.weights) {
        if (!surface.is_first[base + vertex]) continue;
        points[joint].push_back(surface.points[base + vertex]);
        shares[joint].push_back(share);
      }
    });
    for (std::size_t joint = 0; joint < shape.joints.size(); ++joint) {
      const int node = shape.joints[joint];
      const FbxId cluster = objects_.open("Deformer", model_.nodes[node].name, "SubDeformer", "Cluster");
      out_.leaf("Version", 100);
      out_.leaf("UserData", "", "");
      if (!points[joint].empty()) {
        out_.leaf("Indexes", points[joint]);
        out_.leaf("Weights", shares[joint]);
      }
      out_.leaf("Transform", fbx_matrix(shape.inverse_binds[joint]));
      out_.leaf("TransformLink", fbx_matrix(worlds_[node]));
      out_.close();
      objects_.link(cluster, skin);
      objects_.link(ids_[node], cluster);
    }
  }

  void write_morphs(const Model::Shape& shape, const Surface& surface, FbxId geometry) {
    const FbxId deformer = objects_.open("Deformer", shape.name, "Deformer", "BlendShape");
    out_.leaf("Version", 100);
    out_.close();
    objects_.link(deformer, geometry);
    for (std::size_t index = 0; index < shape.pieces.front().morphs.size(); ++index) {
      Indices points;
      Reals shifts;
      for_pieces(shape, [&](const Model::Piece& piece, std::size_t base) {
        const Model::Morph& morph = piece.morphs[index];
        for (std::size_t i = 0; i < morph.vertices.size(); ++i) {
          if (!surface.is_first[base + morph.vertices[i]]) continue;
          points.push_back(surface.points[base + morph.vertices[i]]);
          add_vector(shifts, morph.shifts[i]);
        }
      });
      // Importers drop a shape that moves nothing.
      if (points.empty()) points.push_back(0);
      shifts.resize(3 * points.size());
      const Model::Morph& morph = shape.pieces.front().morphs[index];
      const FbxId channel = objects_.open("Deformer", morph.name, "SubDeformer", "BlendShapeChannel");
      out_.leaf("Version", 100);
      out_.leaf("DeformPercent", 100.0 * morph.weight);
      out_.leaf("FullWeights", Reals{100});
      out_.close();
      objects_.link(channel, deformer);
      objects_.link(objects_.open("Geometry", morph.name, "Geometry", "Shape"), channel);
      out_.leaf("Version", 100);
      out_.leaf("Indexes", points);
      out_.leaf("Vertices", shifts);
      out_.leaf("Normals", Reals(shifts.size()));
      out_.close();
    }
  }

  void write_bind_pose() {
    objects_.open("Pose", "BindPose", "Pose", "BindPose");
    out_.leaf("Type", "BindPose");
    out_.leaf("Version", 100);
    out_.leaf("NbPoseNodes", static_cast<int>(ids_.size()));
    for (std::size_t node = 0; node < ids_.size(); ++node) {
      out_.open("PoseNode");
      out_.leaf("Node", ids_[node]);
      out_.leaf("Matrix", fbx_matrix(worlds_[node]));
      out_.close();
    }
    out_.close();
  }

  FbxObjects& objects_;
  FbxRecords& out_;
  const Model& model_;
  const std::vector<FbxId>& ids_;
  std::vector<Affine> worlds_;
  std::map<int, std::vector<const char*>> layers_;  ///< The elements of each of the geometry being written.
  std::map<int, FbxId> materials_;
  std::map<int, FbxId> textures_;
  std::set<std::string> file_stems_;
};

}  // namespace

void write_fbx_shapes(FbxObjects& objects, const Model& model, const std::vector<FbxId>& ids) {
  ShapeWriter(objects, model, ids).write();
}

}  // namespace understudy

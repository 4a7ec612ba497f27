#include "core/export/fbx_writer.h"

#include <algorithm>

#include "core/export/euler.h"
#include "core/export/fbx_header.h"

namespace understudy {
namespace {

using FbxId = std::int64_t;

std::vector<double> fbx_matrix(const Transform& transform) {
  const Mat3 turn = transform.rotation.toRotationMatrix();
  std::vector<double> values;
  for (int column = 0; column < 3; ++column) {
    values.insert(values.end(), {turn(0, column), turn(1, column), turn(2, column), 0});
  }
  values.insert(values.end(), {transform.position.x(), transform.position.y(), transform.position.z(), 1});
  return values;
}

std::vector<double> fbx_vectors(const std::vector<Vec3>& vectors) {
  std::vector<double> values;
  values.reserve(3 * vectors.size());
  for (const Vec3& v : vectors) values.insert(values.end(), {v.x(), v.y(), v.z()});
  return values;
}

/// FBX names an order by the axes in the order in which they act.
int fbx_rotation_order(const EulerOrder& order) {
  constexpr std::array<EulerOrder, 6> kOrders = {{{2, 1, 0}, {1, 2, 0}, {0, 2, 1}, {2, 0, 1}, {1, 0, 2}, {0, 1, 2}}};
  return static_cast<int>(std::ranges::find(kOrders, order) - kOrders.begin());
}

Vec3 display_colour(const Vec3& linear) { return linear.cwiseMax(0).array().pow(1 / 2.2F); }

class FbxWriter {
 public:
  explicit FbxWriter(const Bake& bake) : bake_(bake) {}

  std::string write(const Progress& progress) {
    write_fbx_header(out_, bake_, count_objects());
    out_.open("Objects");
    write_stack();
    const FbxId armature = write_model("Armature", "Null", 0, {}, {2, 1, 0});
    write_attribute(armature, "Armature", "Null", "Null");
    for (const BakedNode& bone : bake_.bones) {
      report_progress(progress, static_cast<float>(bones_.size()) / static_cast<float>(bake_.bones.size()));
      bones_.push_back(write_node(bone, "LimbNode", bone.parent < 0 ? armature : bones_[bone.parent]));
      write_attribute(bones_.back(), bone.name, "LimbNode", "Skeleton");
    }
    const FbxId body = write_model("Body", "Mesh", 0, {}, {2, 1, 0});
    write_skin(write_mesh(body, "Body", bake_.mesh));
    write_bind_pose(armature, body);
    for (const BakedNode& prop : bake_.props) write_mesh(write_node(prop, "Mesh", 0), prop.name, prop.mesh);
    out_.close();
    write_connections();
    write_takes();
    return out_.finish();
  }

 private:
  struct Link {
    FbxId child;
    FbxId parent;
    std::string_view property;  ///< The parent's, or empty for the parent itself.
  };

  static bool has_rotation_curve(const BakedNode& node, bool bone) { return bone || node.rotations.size() > 1; }

  [[nodiscard]] std::map<std::string, int> count_objects() const {
    const int bones = static_cast<int>(bake_.bones.size());
    const int meshes = static_cast<int>(bake_.props.size()) + 1;
    int curves = 0;
    for (const auto* nodes : {&bake_.bones, &bake_.props}) {
      for (const BakedNode& node : *nodes) {
        curves += (node.leaves_rest() ? 1 : 0) + (node.scales.size() > 1 ? 1 : 0) +
                  (has_rotation_curve(node, nodes == &bake_.bones) ? 1 : 0);
      }
    }
    return {{"GlobalSettings", 1},          {"Model", 1 + bones + meshes}, {"NodeAttribute", 1 + bones},
            {"Geometry", meshes},           {"Material", meshes},          {"Pose", 1},
            {"Deformer", 1 + bones},        {"AnimationStack", 1},         {"AnimationLayer", 1},
            {"AnimationCurveNode", curves}, {"AnimationCurve", 3 * curves}};
  }

  FbxId open_object(std::string_view record, std::string_view name, std::string_view type, std::string_view subtype) {
    out_.open(record, ++last_id_, std::string(name) + '\0' + '\1' + std::string(type), subtype);
    return last_id_;
  }

  void write_triple(const char* name, const char* type, const Vec3& value) {
    out_.leaf("P", name, type, "", "A", double{value.x()}, double{value.y()}, double{value.z()});
  }

  void write_stack() {
    const FbxId stack = open_object("AnimationStack", bake_.name, "AnimStack", "");
    out_.open("Properties70");
    for (const char* name : {"LocalStop", "ReferenceStop"}) {
      out_.leaf("P", name, "KTime", "Time", "", fbx_time(bake_, bake_.frames - 1));
    }
    out_.close();
    out_.close();
    layer_ = open_object("AnimationLayer", "BaseLayer", "AnimLayer", "");
    out_.close();
    links_.push_back({layer_, stack, {}});
  }

  FbxId write_model(std::string_view name, std::string_view kind, FbxId parent, const Transform& rest,
                    const EulerOrder& order) {
    const FbxId model = open_object("Model", name, "Model", kind);
    out_.leaf("Version", 232);
    out_.open("Properties70");
    out_.leaf("P", "RotationOrder", "enum", "", "", fbx_rotation_order(order));
    out_.leaf("P", "RotationActive", "bool", "", "", 1);
    out_.leaf("P", "InheritType", "enum", "", "", 1);
    out_.leaf("P", "DefaultAttributeIndex", "int", "Integer", "", 0);
    write_triple("Lcl Translation", "Lcl Translation", rest.position);
    write_triple("Lcl Rotation", "Lcl Rotation", euler_curve({&rest.rotation, 1}, order).front());
    write_triple("Lcl Scaling", "Lcl Scaling", Vec3::Ones());
    out_.close();
    out_.leaf("Shading", true);
    out_.leaf("Culling", "CullingOff");
    out_.close();
    links_.push_back({model, parent, {}});
    return model;
  }

  void write_attribute(FbxId model, std::string_view name, std::string_view kind, std::string_view flags) {
    links_.push_back({open_object("NodeAttribute", name, "NodeAttribute", kind), model, {}});
    out_.leaf("TypeFlags", flags);
    out_.close();
  }

  void write_curves(FbxId model, std::string_view name, std::string_view property, const std::vector<Vec3>& values) {
    constexpr std::array<std::string_view, 3> kAxes = {"d|X", "d|Y", "d|Z"};
    constexpr std::int32_t kLinearKeys = 0x104;
    const FbxId group = open_object("AnimationCurveNode", name, "AnimCurveNode", "");
    out_.open("Properties70");
    for (int axis = 0; axis < 3; ++axis) out_.leaf("P", kAxes[axis], "Number", "", "A", double{values.front()[axis]});
    out_.close();
    out_.close();
    links_.push_back({group, layer_, {}});
    links_.push_back({group, model, property});

    // A curve that holds still gets a key at each end.
    const bool still = values.size() == 1;
    const int count = still ? std::min(bake_.frames, 2) : bake_.frames;
    std::vector<std::int64_t> times(count);
    for (int key = 0; key < count; ++key) times[key] = fbx_time(bake_, still ? key * (bake_.frames - 1) : key);
    std::vector<float> keys(count);
    for (int axis = 0; axis < 3; ++axis) {
      for (int key = 0; key < count; ++key) keys[key] = values[still ? 0 : key][axis];
      links_.push_back({open_object("AnimationCurve", "", "AnimCurve", ""), group, kAxes[axis]});
      out_.leaf("Default", double{keys.front()});
      out_.leaf("KeyVer", 4008);
      out_.leaf("KeyTime", times);
      out_.leaf("KeyValueFloat", keys);
      out_.leaf("KeyAttrFlags", std::vector{kLinearKeys});
      out_.leaf("KeyAttrDataFloat", std::vector<float>(4));
      out_.leaf("KeyAttrRefCount", std::vector{count});
      out_.close();
    }
  }

  FbxId write_node(const BakedNode& node, std::string_view kind, FbxId parent) {
    const EulerOrder order = steadiest_order(node.rotations);
    const FbxId model = write_model(node.name, kind, parent, node.rest, order);
    if (node.leaves_rest()) write_curves(model, "T", "Lcl Translation", node.positions);
    if (has_rotation_curve(node, kind == "LimbNode")) {
      write_curves(model, "R", "Lcl Rotation", euler_curve(node.rotations, order));
    }
    if (node.scales.size() > 1) {
      std::vector<Vec3> scales;
      scales.reserve(node.scales.size());
      for (const float scale : node.scales) scales.emplace_back(scale, scale, scale);
      write_curves(model, "S", "Lcl Scaling", scales);
    }
    return model;
  }

  void open_layer_element(const char* type, const char* name, const char* mapping, const char* reference) {
    out_.open(type, 0);
    out_.leaf("Version", 101);
    out_.leaf("Name", name);
    out_.leaf("MappingInformationType", mapping);
    out_.leaf("ReferenceInformationType", reference);
  }

  void write_layers(const Mesh& mesh, const std::vector<std::int32_t>& corners) {
    open_layer_element("LayerElementNormal", "", "ByVertice", "Direct");
    out_.leaf("Normals", fbx_vectors(mesh.normals));
    out_.close();
    std::vector<double> colours;
    for (const Vec3& linear : mesh.colours) {
      const Vec3 colour = display_colour(linear);
      colours.insert(colours.end(), {colour.x(), colour.y(), colour.z(), 1});
    }
    open_layer_element("LayerElementColor", "Colour", "ByPolygonVertex", "IndexToDirect");
    out_.leaf("Colors", colours);
    out_.leaf("ColorIndex", corners);
    out_.close();
    open_layer_element("LayerElementMaterial", "", "AllSame", "IndexToDirect");
    out_.leaf("Materials", std::vector{0});
    out_.close();
    out_.open("Layer", 0);
    out_.leaf("Version", 100);
    for (const char* type : {"LayerElementNormal", "LayerElementColor", "LayerElementMaterial"}) {
      out_.open("LayerElement");
      out_.leaf("Type", type);
      out_.leaf("TypedIndex", 0);
      out_.close();
    }
    out_.close();
  }

  /// Few tools show vertex colours unasked, so the material has their mean.
  void write_material(FbxId model, std::string_view name, const Mesh& mesh) {
    Vec3 mean = Vec3::Zero();
    for (const Vec3& colour : mesh.colours) mean += colour / static_cast<float>(mesh.colours.size());
    links_.push_back({open_object("Material", name, "Material", ""), model, {}});
    out_.leaf("Version", 102);
    out_.leaf("ShadingModel", "lambert");
    out_.leaf("MultiLayer", 0);
    out_.open("Properties70");
    write_triple("DiffuseColor", "Color", mean);
    out_.close();
    out_.close();
  }

  FbxId write_mesh(FbxId model, std::string_view name, const Mesh& mesh) {
    std::vector<std::int32_t> corners;
    for (const auto& triangle : mesh.triangles) corners.insert(corners.end(), triangle.begin(), triangle.end());
    std::vector<std::int32_t> polygons = corners;
    for (std::size_t last = 2; last < polygons.size(); last += 3) polygons[last] = -polygons[last] - 1;
    const FbxId geometry = open_object("Geometry", name, "Geometry", "Mesh");
    out_.leaf("GeometryVersion", 124);
    out_.leaf("Vertices", fbx_vectors(mesh.positions));
    out_.leaf("PolygonVertexIndex", polygons);
    write_layers(mesh, corners);
    out_.close();
    links_.push_back({geometry, model, {}});
    write_material(model, name, mesh);
    return geometry;
  }

  void write_skin(FbxId geometry) {
    const FbxId skin = open_object("Deformer", "Body", "Deformer", "Skin");
    out_.leaf("Version", 101);
    out_.leaf("Link_DeformAcuracy", 50.0);
    out_.close();
    links_.push_back({skin, geometry, {}});
    std::vector<std::vector<std::int32_t>> vertices(bones_.size());
    std::vector<std::vector<double>> weights(bones_.size());
    for (std::size_t vertex = 0; vertex < bake_.influences.size(); ++vertex) {
      const Influence& influence = bake_.influences[vertex];
      for (std::size_t i = 0; i < 4; ++i) {
        if (influence.weights[i] <= 0) continue;
        vertices[influence.bones[i]].push_back(static_cast<std::int32_t>(vertex));
        weights[influence.bones[i]].push_back(influence.weights[i]);
      }
    }
    for (std::size_t bone = 0; bone < bones_.size(); ++bone) {
      const Transform& rest = bake_.bones[bone].rest_in_world;
      const FbxId cluster = open_object("Deformer", bake_.bones[bone].name, "SubDeformer", "Cluster");
      out_.leaf("Version", 100);
      out_.leaf("UserData", "", "");
      if (!vertices[bone].empty()) {
        out_.leaf("Indexes", vertices[bone]);
        out_.leaf("Weights", weights[bone]);
      }
      out_.leaf("Transform", fbx_matrix({rest.to_local(Vec3::Zero()), rest.rotation.conjugate()}));
      out_.leaf("TransformLink", fbx_matrix(rest));
      out_.close();
      links_.push_back({cluster, skin, {}});
      links_.push_back({bones_[bone], cluster, {}});
    }
  }

  void write_bind_pose(FbxId armature, FbxId body) {
    const auto write_entry = [this](FbxId model, const Transform& world) {
      out_.open("PoseNode");
      out_.leaf("Node", model);
      out_.leaf("Matrix", fbx_matrix(world));
      out_.close();
    };
    open_object("Pose", "Body", "Pose", "BindPose");
    out_.leaf("Type", "BindPose");
    out_.leaf("Version", 100);
    out_.leaf("NbPoseNodes", static_cast<int>(bones_.size()) + 2);
    write_entry(armature, {});
    write_entry(body, {});
    for (std::size_t bone = 0; bone < bones_.size(); ++bone) write_entry(bones_[bone], bake_.bones[bone].rest_in_world);
    out_.close();
  }

  void write_connections() {
    out_.open("Connections");
    for (const Link& link : links_) {
      if (link.property.empty()) {
        out_.leaf("C", "OO", link.child, link.parent);
      } else {
        out_.leaf("C", "OP", link.child, link.parent, link.property);
      }
    }
    out_.close();
  }

  void write_takes() {
    out_.open("Takes");
    out_.leaf("Current", bake_.name);
    out_.open("Take", bake_.name);
    out_.leaf("FileName", "Take.tak");
    for (const char* span : {"LocalTime", "ReferenceTime"}) {
      out_.leaf(span, fbx_time(bake_, 0), fbx_time(bake_, bake_.frames - 1));
    }
    out_.close();
    out_.close();
  }

  const Bake& bake_;
  FbxRecords out_;
  FbxId last_id_ = 1000000;
  FbxId layer_ = 0;
  std::vector<FbxId> bones_;
  std::vector<Link> links_;
};

}  // namespace

std::string encode_fbx(const Bake& bake, const Progress& progress) { return FbxWriter(bake).write(progress); }

}  // namespace understudy

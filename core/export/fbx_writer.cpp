#include "core/export/fbx_writer.h"

#include <algorithm>

#include "core/export/euler.h"
#include "core/export/fbx_header.h"
#include "core/export/fbx_objects.h"
#include "core/take/cameras.h"

namespace understudy {
namespace {

/// FBX names an order by the axes in the order in which they act.
int fbx_rotation_order(const EulerOrder& order) {
  constexpr std::array<EulerOrder, 6> kOrders = {{{2, 1, 0}, {1, 2, 0}, {0, 2, 1}, {2, 0, 1}, {1, 0, 2}, {0, 1, 2}}};
  return static_cast<int>(std::ranges::find(kOrders, order) - kOrders.begin());
}

class FbxWriter {
 public:
  explicit FbxWriter(const Bake& bake) : bake_(bake), out_(objects_.out) {}

  std::string write(const Progress& progress) {
    write_fbx_header(out_, bake_);
    objects_.write_definitions();
    out_.open("Objects");
    for (std::size_t node = 0; node < bake_.model.nodes.size(); ++node) write_node(node);
    write_fbx_shapes(objects_, bake_.model, ids_);
    for (const BakedClip& clip : bake_.clips) write_clip(clip, progress);
    out_.close();
    objects_.write_connections();
    write_takes();
    return out_.finish();
  }

 private:
  void write_node(std::size_t index) {
    const Model::Node& node = bake_.model.nodes[index];
    std::vector<Quat> rotations;
    for (const BakedClip& clip : bake_.clips) {
      rotations.insert(rotations.end(), clip.nodes[index].rotations.begin(), clip.nodes[index].rotations.end());
    }
    const EulerOrder& order = orders_.emplace_back(rotations.empty() ? kEulerOrders[0] : steadiest_order(rotations));
    const bool mesh = node.shape && !node.shape->pieces.empty();
    const std::string_view kind = mesh ? "Mesh" : node.is_bone ? "LimbNode" : node.focal_length ? "Camera" : "Null";
    ids_.push_back(objects_.open("Model", node.name, "Model", kind));
    out_.leaf("Version", 232);
    out_.open("Properties70");
    out_.leaf("P", "RotationOrder", "enum", "", "", fbx_rotation_order(order));
    out_.leaf("P", "RotationActive", "bool", "", "", 1);
    out_.leaf("P", "InheritType", "enum", "", "", 1);
    out_.leaf("P", "DefaultAttributeIndex", "int", "Integer", "", 0);
    objects_.write_triple("Lcl Translation", "Lcl Translation", node.local.position);
    objects_.write_triple("Lcl Rotation", "Lcl Rotation", euler_curve({&node.local.rotation, 1}, order).front());
    objects_.write_triple("Lcl Scaling", "Lcl Scaling",
                          node.local.scale.isOnes(1e-5F) ? Vec3::Ones() : node.local.scale);
    out_.close();
    out_.leaf("Shading", true);
    out_.leaf("Culling", "CullingOff");
    out_.close();
    objects_.link(ids_.back(), node.parent < 0 ? 0 : ids_[node.parent]);
    if (mesh) return;
    attributes_[index] = objects_.open("NodeAttribute", node.name, "NodeAttribute", kind);
    objects_.link(attributes_[index], ids_.back());
    if (node.focal_length) write_lens(*node.focal_length);
    out_.leaf("TypeFlags", node.is_bone ? "Skeleton" : kind);
    out_.close();
  }

  void write_lens(float focal_length) {
    constexpr int kByFocalLength = 3;
    constexpr double kFilmInches = kFilmWidth / 25.4;
    const double metre = 1 / bake_.model.metres_per_unit;
    out_.open("Properties70");
    out_.leaf("P", "ApertureMode", "enum", "", "", kByFocalLength);
    for (const auto& [name, value] : {std::pair{"FocalLength", double{focal_length}},
                                      {"FilmWidth", kFilmInches},
                                      {"FilmHeight", kFilmInches / kExportedAspect},
                                      {"FilmAspectRatio", kExportedAspect},
                                      {"AspectWidth", 1280},
                                      {"AspectHeight", 1280 / kExportedAspect},
                                      {"NearPlane", 0.05 * metre},
                                      {"FarPlane", 500 * metre}}) {
      objects_.write_number(name, value);
    }
    out_.leaf("P", "FieldOfView", "FieldOfView", "", "A",
              double{degrees(2 * std::atan(kFilmWidth / 2 / focal_length))});
    out_.close();
    out_.leaf("GeometryVersion", 124);
  }

  void write_clip(const BakedClip& clip, const Progress& progress) {
    const FbxId stack = objects_.open("AnimationStack", clip.name, "AnimStack", "");
    out_.open("Properties70");
    // ufbx takes a span only if both its ends are given.
    for (const char* name : {"LocalStart", "ReferenceStart"})
      out_.leaf("P", name, "KTime", "Time", "", fbx_time(bake_, 0));
    for (const char* name : {"LocalStop", "ReferenceStop"})
      out_.leaf("P", name, "KTime", "Time", "", fbx_time(bake_, clip.frames - 1));
    out_.close();
    out_.close();
    const FbxId layer = objects_.open("AnimationLayer", clip.name, "AnimLayer", "");
    out_.close();
    objects_.link(layer, stack);
    for (std::size_t node = 0; node < ids_.size(); ++node) {
      report_progress(progress, static_cast<float>(node) / static_cast<float>(ids_.size()));
      const auto add = [&](std::string_view name, std::string_view property, const std::vector<Vec3>& values) {
        if (values.empty()) return;
        const FbxId group =
            write_curves(name, {"d|X", "d|Y", "d|Z"}, values.front().data(), values.size(), clip.frames);
        objects_.link(group, layer);
        objects_.link(group, ids_[node], property);
      };
      add("T", "Lcl Translation", clip.nodes[node].positions);
      add("R", "Lcl Rotation", euler_curve(clip.nodes[node].rotations, orders_[node]));
      add("S", "Lcl Scaling", clip.nodes[node].scales);
      const std::vector<float>& lenses = clip.nodes[node].lenses;
      if (lenses.empty()) continue;
      const FbxId group = write_curves("FocalLength", {"d|FocalLength"}, lenses.data(), lenses.size(), clip.frames);
      objects_.link(group, layer);
      objects_.link(group, attributes_[node], "FocalLength");
    }
  }

  /// `values` has `rows` rows, of a number for each axis.
  FbxId write_curves(std::string_view name, const std::vector<const char*>& axes, const float* values, std::size_t rows,
                     int frames) {
    constexpr std::int32_t kLinearKeys = 0x104;
    const FbxId group = objects_.open("AnimationCurveNode", name, "AnimCurveNode", "");
    out_.open("Properties70");
    for (std::size_t axis = 0; axis < axes.size(); ++axis) objects_.write_number(axes[axis], values[axis]);
    out_.close();
    out_.close();

    // A curve that holds still gets a key at each end.
    const bool still = rows == 1;
    const int count = still ? std::min(frames, 2) : frames;
    std::vector<std::int64_t> times(count);
    for (int key = 0; key < count; ++key) times[key] = fbx_time(bake_, still ? key * (frames - 1) : key);
    std::vector<float> keys(count);
    for (std::size_t axis = 0; axis < axes.size(); ++axis) {
      for (int key = 0; key < count; ++key) keys[key] = values[(still ? 0 : key * axes.size()) + axis];
      objects_.link(objects_.open("AnimationCurve", "", "AnimCurve", ""), group, axes[axis]);
      out_.leaf("Default", double{keys.front()});
      out_.leaf("KeyVer", 4008);
      out_.leaf("KeyTime", times);
      out_.leaf("KeyValueFloat", keys);
      out_.leaf("KeyAttrFlags", std::vector{kLinearKeys});
      out_.leaf("KeyAttrDataFloat", std::vector<float>(4));
      out_.leaf("KeyAttrRefCount", std::vector{count});
      out_.close();
    }
    return group;
  }

  void write_takes() {
    out_.open("Takes");
    out_.leaf("Current", bake_.clips.front().name);
    for (const BakedClip& clip : bake_.clips) {
      out_.open("Take", clip.name);
      out_.leaf("FileName", "Take.tak");
      for (const char* span : {"LocalTime", "ReferenceTime"})
        out_.leaf(span, fbx_time(bake_, 0), fbx_time(bake_, clip.frames - 1));
      out_.close();
    }
    out_.close();
  }

  const Bake& bake_;
  FbxObjects objects_;
  FbxRecords& out_;
  std::vector<FbxId> ids_;                   ///< Each node's.
  std::map<std::size_t, FbxId> attributes_;  ///< By node.
  std::vector<EulerOrder> orders_;
};

}  // namespace

std::string encode_fbx(const Bake& bake, const Progress& progress) { return FbxWriter(bake).write(progress); }

}  // namespace understudy

#include "core/export/glb_writer.h"

#include "core/io/bytes.h"
#include "core/io/json.h"

namespace understudy {
namespace {

class GlbWriter {
 public:
  explicit GlbWriter(const Bake& bake) : bake_(bake) {}

  std::string write(const Progress& progress) {
    // Nodes: the bones, the props, the body and the armature, in that order.
    const int bone_count = static_cast<int>(bake_.bones.size());
    Json top = Json::list();
    for (int bone = 0; bone < bone_count; ++bone) {
      report_progress(progress, static_cast<float>(bone) / bone_count);
      Json node = node_entry(bake_.bones[bone]);
      if (Json children = children_of(bone); !children.items.empty()) node.set("children", std::move(children));
      animate(nodes_.push(std::move(node)), bake_.bones[bone], true);
    }
    for (const BakedNode& prop : bake_.props) {
      Json node = node_entry(prop);
      if (!prop.mesh.triangles.empty()) node.set("mesh", add_mesh(prop.name, prop.mesh, {}));
      const int index = nodes_.push(std::move(node));
      animate(index, prop, false);
      top.push(index);
    }
    const int body = add_mesh("Body", bake_.mesh, bake_.influences);
    top.push(nodes_.push(Json::object({{"name", "Body"}, {"mesh", body}, {"skin", 0}})));
    top.push(nodes_.push(Json::object({{"name", "Armature"}, {"children", children_of(-1)}})));
    return container(document(top));
  }

 private:
  enum Component { kUnsignedShort = 5123, kUnsignedInt = 5125, kFloat = 5126 };
  enum BufferTarget { kNoTarget = 0, kVertices = 34962, kIndices = 34963 };

  /// Adds an accessor for `count` elements, whose bytes `fill` appends to the buffer.
  template <typename Fill>
  int add_accessor(std::size_t count, const char* type, Component component, BufferTarget target, const Fill& fill) {
    const std::size_t start = buffer_.size();
    fill();
    Json view = Json::object({{"buffer", 0}, {"byteOffset", start}, {"byteLength", buffer_.size() - start}});
    if (target != kNoTarget) view.set("target", static_cast<int>(target));
    pad_to(buffer_, 4);
    return accessors_.push(Json::object({{"bufferView", views_.push(std::move(view))},
                                         {"componentType", static_cast<int>(component)},
                                         {"count", count},
                                         {"type", type}}));
  }

  int add_vectors(const std::vector<Vec3>& values, BufferTarget target) {
    return add_accessor(values.size(), "VEC3", kFloat, target, [&] {
      for (const Vec3& value : values) put_all(buffer_, value);
    });
  }

  void set_bounds(Json lowest, Json highest) {
    accessors_.items.back().set("min", std::move(lowest));
    accessors_.items.back().set("max", std::move(highest));
  }

  int add_mesh(const std::string& name, const Mesh& mesh, const std::vector<Influence>& influences) {
    Json attributes = Json::object({{"POSITION", add_vectors(mesh.positions, kVertices)}});
    Eigen::AlignedBox3f bounds;
    for (const Vec3& position : mesh.positions) bounds.extend(position);
    set_bounds(Json::list_of(bounds.min().cast<double>().eval()), Json::list_of(bounds.max().cast<double>().eval()));
    attributes.set("NORMAL", add_vectors(mesh.normals, kVertices));
    attributes.set("COLOR_0", add_vectors(mesh.colours, kVertices));
    if (!influences.empty()) {
      attributes.set("JOINTS_0", add_accessor(influences.size(), "VEC4", kUnsignedShort, kVertices, [&] {
                       for (const Influence& influence : influences) {
                         for (std::size_t i = 0; i < 4; ++i) {
                           put(buffer_, influence.weights[i] > 0 ? influence.bones[i] : std::uint16_t{0});
                         }
                       }
                     }));
      attributes.set("WEIGHTS_0", add_accessor(influences.size(), "VEC4", kFloat, kVertices, [&] {
                       for (const Influence& influence : influences) put_all(buffer_, influence.weights);
                     }));
    }
    const int indices = add_accessor(3 * mesh.triangles.size(), "SCALAR", kUnsignedInt, kIndices, [&] {
      for (const auto& triangle : mesh.triangles) put_all(buffer_, triangle);
    });
    const Json primitive = Json::object({{"attributes", attributes}, {"indices", indices}, {"material", 0}});
    return meshes_.push(Json::object({{"name", name}, {"primitives", Json::list({primitive})}}));
  }

  /// Key times: one for each frame, or the take's two ends for a curve that holds still.
  int times(bool every_frame) {
    int& accessor = every_frame ? frame_times_ : end_times_;
    if (accessor >= 0) return accessor;
    const int last = bake_.frames - 1;
    const int stride = every_frame ? 1 : std::max(last, 1);
    const auto time_of = [this](int frame) { return static_cast<float>(frame / static_cast<double>(bake_.fps)); };
    accessor = add_accessor(last / stride + 1, "SCALAR", kFloat, kNoTarget, [&] {
      for (int frame = 0; frame <= last; frame += stride) put(buffer_, time_of(frame));
    });
    set_bounds(Json::list({0}), Json::list({static_cast<double>(time_of(last))}));
    return accessor;
  }

  void add_channel(int node, const char* path, int input, int output, const char* interpolation = "LINEAR") {
    const int sampler =
        samplers_.push(Json::object({{"input", input}, {"output", output}, {"interpolation", interpolation}}));
    channels_.push(Json::object({{"sampler", sampler}, {"target", Json::object({{"node", node}, {"path", path}})}}));
  }

  void animate(int index, const BakedNode& node, bool always_turn) {
    if (node.leaves_rest()) {
      const int input = times(true);
      add_channel(index, "translation", input, add_vectors(node.positions, kNoTarget));
    }
    const bool turns = node.rotations.size() > 1;
    if (turns || always_turn) {
      const int input = times(turns);
      const std::size_t count = turns ? node.rotations.size() : std::min(bake_.frames, 2);
      add_channel(index, "rotation", input, add_accessor(count, "VEC4", kFloat, kNoTarget, [&] {
                    for (std::size_t i = 0; i < count; ++i) put_all(buffer_, node.rotations[turns ? i : 0].coeffs());
                  }));
    }
    if (node.scales.size() > 1) {
      const int input = times(true);
      const int output = add_accessor(node.scales.size(), "VEC3", kFloat, kNoTarget, [&] {
        for (const float scale : node.scales) put(buffer_, scale, scale, scale);
      });
      add_channel(index, "scale", input, output, "STEP");
    }
  }

  static Json node_entry(const BakedNode& node) {
    return Json::object({{"name", node.name},
                         {"translation", Json::list_of(node.rest.position)},
                         {"rotation", Json::list_of(node.rest.rotation.coeffs())}});
  }

  [[nodiscard]] Json children_of(int parent) const {
    Json children = Json::list();
    for (std::size_t bone = 0; bone < bake_.bones.size(); ++bone) {
      if (bake_.bones[bone].parent == parent) children.push(bone);
    }
    return children;
  }

  Json skin() {
    Json joints = Json::list();
    const int binds = add_accessor(bake_.bones.size(), "MAT4", kFloat, kNoTarget, [&] {
      for (const BakedNode& bone : bake_.bones) {
        const Transform& rest = bone.rest_in_world;
        const Mat3 turn = rest.rotation.conjugate().toRotationMatrix();
        for (int column = 0; column < 3; ++column) put(buffer_, turn(0, column), turn(1, column), turn(2, column), 0.F);
        put_all(buffer_, rest.to_local(Vec3::Zero()));
        put(buffer_, 1.F);
        joints.push(joints.items.size());
      }
    });
    return Json::object({{"name", "Armature"}, {"joints", joints}, {"inverseBindMatrices", binds}});
  }

  Json document(const Json& top) {
    const Json surface = Json::object({{"metallicFactor", 0}, {"roughnessFactor", 0.7}});
    const Json animation = Json::object({{"name", bake_.name}, {"samplers", samplers_}, {"channels", channels_}});
    const Json skins = Json::list({skin()});
    return Json::object(
        {{"asset", Json::object({{"version", "2.0"}, {"generator", "Understudy"}})},
         {"scene", 0},
         {"scenes", Json::list({Json::object({{"nodes", top}})})},
         {"nodes", nodes_},
         {"meshes", meshes_},
         {"skins", skins},
         {"materials", Json::list({Json::object({{"name", "Vertex colours"}, {"pbrMetallicRoughness", surface}})})},
         {"animations", Json::list({animation})},
         {"accessors", accessors_},
         {"bufferViews", views_},
         {"buffers", Json::list({Json::object({{"byteLength", buffer_.size()}})})}});
  }

  [[nodiscard]] std::string container(const Json& json) const {
    std::string text = json.dump();
    pad_to(text, 4, ' ');
    std::string bytes = "glTF";
    put(bytes, std::uint32_t{2}, size32(28 + text.size() + buffer_.size()), size32(text.size()));
    bytes += "JSON" + text;
    put(bytes, size32(buffer_.size()), 'B', 'I', 'N', '\0');
    bytes += buffer_;
    return bytes;
  }

  const Bake& bake_;
  std::string buffer_;
  Json nodes_ = Json::list();
  Json meshes_ = Json::list();
  Json accessors_ = Json::list();
  Json views_ = Json::list();
  Json samplers_ = Json::list();
  Json channels_ = Json::list();
  int frame_times_ = -1;
  int end_times_ = -1;
};

}  // namespace

std::string encode_glb(const Bake& bake, const Progress& progress) { return GlbWriter(bake).write(progress); }

}  // namespace understudy

#include "core/export/glb_writer.h"

#include <algorithm>
#include <set>
#include <utility>

#include "core/export/glb_document.h"
#include "core/import/gltf_reader.h"
#include "core/take/cameras.h"

namespace understudy {
namespace {

class GlbWriter {
 public:
  explicit GlbWriter(const Bake& bake)
      : bake_(bake), nodes_(bake.model.nodes), out_(bake.model), worlds_(bake.model.worlds()) {}

  std::string write(bool vrm_animation, const Progress& progress) {
    for (const Model::Node& node : nodes_)
      numbers_.push_back(is_given(node) ? node.source : out_.list("nodes").push(Json::object({{"name", node.name}})));
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      if (!is_given(nodes_[i])) write_node(i);
    }
    for (int actor = 0; !bake_.model.document && actor <= std::ranges::max(bake_.actor_of); ++actor) {
      if (!skinned_.contains(actor)) add_skin(actor, Model::Shape());
    }

    // The new clips go first, since importers play the first one.
    std::vector<Json> own = std::exchange(out_.list("animations").items, {});
    std::set<std::string> names;
    for (const GltfValue animation : own) names.insert(animation["name"].text());
    for (const BakedClip& clip : bake_.clips) {
      std::string name = clip.name;
      for (int copy = 2; !names.insert(name).second; ++copy) name = std::to_string(copy) + "_" + clip.name;
      write_clip(clip, name, progress);
    }
    for (Json& animation : own) out_.list("animations").push(std::move(animation));
    if (vrm_animation) declare_humanoid();
    return out_.finish();
  }

 private:
  /// Whether the node is in the document already.
  [[nodiscard]] bool is_given(const Model::Node& node) const { return bake_.model.document && node.source >= 0; }
  Json& entry(std::size_t node) { return out_.list("nodes").items[numbers_[node]]; }
  Json& children_of(int node) {
    return node < 0 ? out_.scene_nodes() : member_of(entry(node), "children", Json::list());
  }

  static void place(Json& node, const Placement& local) {
    if (!local.position.isZero(0)) node.set("translation", Json::list_of(local.position));
    if (!local.rotation.vec().isZero(0)) node.set("rotation", Json::list_of(local.rotation.coeffs()));
    if (!local.scale.isOnes(1e-5F)) node.set("scale", Json::list_of(local.scale));
  }

  void write_node(std::size_t index) {
    const Model::Node& node = nodes_[index];
    place(entry(index), node.local);
    children_of(node.parent).push(numbers_[index]);
    for (std::size_t child = index + 1; bake_.model.document && child < nodes_.size(); ++child) {
      if (nodes_[child].parent != static_cast<int>(index) || !is_given(nodes_[child])) continue;
      std::erase_if(children_of(node.parent).items, [&](const Json& other) { return other.number == numbers_[child]; });
      children_of(static_cast<int>(index)).push(numbers_[child]);
    }
    if (node.is_bone && bake_.model.document) join_given_skins(index);
    if (node.shape && !node.shape->pieces.empty()) {
      entry(index).set("mesh", out_.add_mesh(*node.shape));
      if (!node.shape->joints.empty())
        entry(index).set("skin", add_skin(bake_.actor_of[index], *node.shape, worlds_[index]));
    }
    if (!node.focal_length) return;
    const Json lens = Json::object({{"yfov", vertical_field_of_view(*node.focal_length, kExportedAspect)},
                                    {"aspectRatio", kExportedAspect},
                                    {"znear", 0.05},
                                    {"zfar", 500}});
    entry(index).set(
        "camera",
        out_.list("cameras").push(Json::object({{"name", node.name}, {"type", "perspective"}, {"perspective", lens}})));
  }

  /// Importers make bones only of a skin's joints, so each has all its actor's. `bound` is where its mesh lies at rest.
  int add_skin(int actor, const Model::Shape& own, const Affine& bound = Affine::Identity()) {
    skinned_.insert(actor);
    Model::Shape shape{"", {}, own.joints, own.inverse_binds};
    for (int i = 0; i < std::ssize(nodes_); ++i) {
      if (!nodes_[i].is_bone || bake_.actor_of[i] != actor || std::ranges::count(shape.joints, i) > 0) continue;
      shape.joints.push_back(i);
      shape.inverse_binds.push_back(worlds_[i].inverse() * bound);
    }
    if (shape.joints.empty()) return -1;
    Json joints = Json::list();
    for (const int joint : shape.joints) joints.push(numbers_[joint]);
    return out_.list("skins").push(Json::object(
        {{"name", "Armature"}, {"joints", joints}, {"inverseBindMatrices", out_.add_matrices(shape.inverse_binds)}}));
  }

  /// Adds a new root bone to each of the document's skins that hangs from it.
  void join_given_skins(std::size_t root) {
    std::set<std::size_t> done;
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      const std::optional<Model::Shape>& shape = nodes_[i].shape;
      if (!is_given(nodes_[i]) || !shape || shape->joints.empty() ||
          !bake_.model.is_within(shape->joints[0], static_cast<int>(root)))
        continue;
      const std::size_t number = GltfValue(entry(i))["skin"].whole();
      if (!done.insert(number).second) continue;
      std::vector<Affine> binds = shape->inverse_binds;
      binds.push_back(worlds_[root].inverse() * worlds_[shape->joints[0]] * shape->inverse_binds[0]);
      Json& skin = out_.list("skins").items[number];
      member_of(skin, "joints").push(numbers_[root]);
      for (const char* key : {"skeleton", "inverseBindMatrices"}) erase_member(skin, key);
      skin.set("inverseBindMatrices", out_.add_matrices(binds));
    }
  }

  /// Key times: one for each frame, or the clip's two ends for a curve that holds still.
  int times(int frames, bool every_frame) {
    const auto [known, fresh] = times_.try_emplace({frames, every_frame});
    if (!fresh) return known->second;
    std::vector<float> seconds;
    for (int frame = 0; frame < frames; frame += every_frame ? 1 : std::max(frames - 1, 1)) {
      seconds.push_back(static_cast<float>(frame / static_cast<double>(bake_.fps)));
    }
    known->second = out_.add_floats(seconds, "SCALAR");
    out_.set_bounds(Json::list({0}), Json::list({double{seconds.back()}}));
    return known->second;
  }

  Json lens_sampler(std::vector<float> lenses, int frames) {
    const bool moves = lenses.size() > 1;
    if (!moves) lenses.assign(std::min(frames, 2), float{lenses.front()});
    for (float& lens : lenses) lens = vertical_field_of_view(lens, kExportedAspect);
    const int input = times(frames, moves);
    return Json::object({{"input", input}, {"output", out_.add_floats(lenses, "SCALAR")}});
  }

  /// Without this extension glTF animates only nodes.
  Json lens_target(std::size_t node) {
    constexpr const char* kPointer = "KHR_animation_pointer";
    out_.use_extension(kPointer);
    const std::string pointer =
        "/cameras/" + std::to_string(GltfValue(entry(node))["camera"].whole()) + "/perspective/yfov";
    return Json::object(
        {{"path", "pointer"}, {"extensions", Json::object({{kPointer, Json::object({{"pointer", pointer}})}})}});
  }

  /// The bones bear VRM's own names.
  void declare_humanoid() {
    constexpr const char* kVrmAnimation = "VRMC_vrm_animation";
    Json bones = Json::object();
    for (std::size_t i = 0; i < nodes_.size(); ++i) bones.set(nodes_[i].name, Json::object({{"node", numbers_[i]}}));
    const Json animation = Json::object({{"specVersion", "1.0"}, {"humanoid", Json::object({{"humanBones", bones}})}});
    out_.set_extension(kVrmAnimation, animation);
  }

  void write_clip(const BakedClip& clip, const std::string& name, const Progress& progress) {
    Json samplers = Json::list();
    Json channels = Json::list();
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      report_progress(progress, static_cast<float>(i) / static_cast<float>(nodes_.size()));
      // A document may have been saved in another pose than the one that it rests in.
      const Placement& rest = nodes_[i].local;
      const Placement saved = is_given(nodes_[i]) ? gltf_placement(entry(i)) : rest;
      const auto add = [&](const char* path, const char* type, auto values, const auto& at_rest, const auto& as_saved) {
        if (values.empty() && at_rest.isApprox(as_saved, 1e-4F)) return;
        const bool moves = values.size() > 1;
        if (!moves)
          values.assign(std::min(clip.frames, 2),
                        values.empty() ? at_rest : std::decay_t<decltype(at_rest)>(values.front()));
        const int input = times(clip.frames, moves);
        const int sampler =
            samplers.push(Json::object({{"input", input},
                                        {"output", out_.add_floats(values, type)},
                                        {"interpolation", std::string_view(path) == "scale" ? "STEP" : "LINEAR"}}));
        channels.push(
            Json::object({{"sampler", sampler}, {"target", Json::object({{"node", numbers_[i]}, {"path", path}})}}));
        if (!GltfValue(entry(i))["matrix"]) return;
        // A node with a matrix cannot be animated.
        erase_member(entry(i), "matrix");
        place(entry(i), saved);
      };
      add("translation", "VEC3", clip.nodes[i].positions, rest.position, saved.position);
      add("rotation", "VEC4", clip.nodes[i].rotations, rest.rotation, saved.rotation);
      add("scale", "VEC3", clip.nodes[i].scales, rest.scale, saved.scale);
      if (clip.nodes[i].lenses.empty()) continue;
      const int sampler = samplers.push(lens_sampler(clip.nodes[i].lenses, clip.frames));
      channels.push(Json::object({{"sampler", sampler}, {"target", lens_target(i)}}));
    }
    out_.list("animations").push(Json::object({{"name", name}, {"samplers", samplers}, {"channels", channels}}));
  }

  const Bake& bake_;
  const std::vector<Model::Node>& nodes_;
  GlbDocument out_;
  std::vector<Affine> worlds_;
  std::vector<int> numbers_;  ///< Each node's in the document.
  std::map<std::pair<int, bool>, int> times_;
  std::set<int> skinned_;  ///< Actors.
};

}  // namespace

std::string encode_glb(const Bake& bake, const Progress& progress) { return GlbWriter(bake).write(false, progress); }

std::string encode_vrma(const Bake& bake, const Progress& progress) { return GlbWriter(bake).write(true, progress); }

}  // namespace understudy

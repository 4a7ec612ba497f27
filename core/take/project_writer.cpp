#include <algorithm>

#include "core/io/bytes.h"
#include "core/io/files.h"
#include "core/io/json.h"
#include "core/scene/flat_step.h"
#include "core/take/project.h"
#include "core/take/project_layout.h"
#include "core/take/step_fields.h"

namespace understudy {
namespace {

bool needs_version_2(const Take& take) {
  return !take.scene.others.empty() || !take.scene.cuts.empty() || take.scene.billing != Billing{} ||
         !take.scene.start.holding.empty() || std::ranges::any_of(take.scene.cameras, [](const SceneCamera& camera) {
           return camera.track || !camera.keys.empty();
         });
}

class ProjectWriter {
 public:
  std::string write(const Project& project) {
    namespace layout = project_layout;
    Json bones = Json::object();
    for (int joint = 0; joint < kJointCount; ++joint) {
      if (!project.bones[joint].empty()) bones.set(joint_name(joint), project.bones[joint]);
    }
    Json index = Json::object({{"current", project.current}, {"character", project.character}, {"bones", bones}});
    if (!project.origin.empty()) index.set("origin", project.origin);
    index.set("takes", entries(project.takes));
    index.set("meshes", mesh_entries_);
    const std::string text = index.dump(4) + '\n';

    std::string bytes(layout::kMagic);
    bytes.reserve(layout::kHeaderSize + text.size() + data_.size());
    bytes.resize(layout::kMagicSize);
    put(bytes, std::ranges::any_of(project.takes, needs_version_2) ? layout::kVersion : 1, std::uint32_t{0},
        std::uint64_t{text.size()}, std::uint64_t{data_.size()});
    bytes += text;
    bytes += data_;
    const std::uint32_t sum = checksum(std::string_view(bytes).substr(layout::kHeaderSize));
    std::memcpy(&bytes[layout::kMagicSize + 4], &sum, sizeof sum);
    return bytes;
  }

 private:
  using FingerRow = project_layout::FingerRow;

  void put_row(const Vec3& vertex) { put_all(data_, vertex); }
  void put_row(const std::array<int, 3>& triangle) { put_all(data_, triangle); }
  void put_row(const Pose& pose) {
    put_all(data_, pose.root);
    for (const Quat& q : pose.rotations) data_.append(reinterpret_cast<const char*>(q.coeffs().data()), sizeof q);
  }
  void put_row(const FrameFacts& facts) {
    put_all(data_, facts.assist_force);
    put_all(data_, facts.assist_torque);
    put(data_, facts.contacts, facts.tracking_error, facts.fallen ? 1U : 0U);
  }
  void put_row(const FingerRow& row) {
    put(data_, row.frame);
    data_.append(row.curls.begin(), row.curls.end());
    data_.append(project_layout::kFingersRow - sizeof row.frame - row.curls.size(), '\0');
  }
  void put_row(const PropTrack::Sample& sample) {
    put(data_, sample.frame);
    put_all(data_, sample.transform.position);
    put_all(data_, sample.transform.rotation.coeffs());
  }

  struct HeldSample : PropTrack::Sample {};
  void put_row(const HeldSample& sample) {
    put_row(static_cast<const PropTrack::Sample&>(sample));
    put(data_, sample.holder ? 1 + 2 * sample.holder->actor + (sample.holder->left ? 1 : 0) : 0);
  }

  template <typename Row>
  Json table(const std::vector<Row>& rows, std::size_t stride) {
    Json place = Json::object({{"offset", data_.size()}, {"rows", rows.size()}, {"stride", stride}});
    for (const Row& row : rows) put_row(row);
    return place;
  }

  template <typename Value>
  Json entries(const std::vector<Value>& values) {
    Json list = Json::list();
    for (const Value& value : values) list.push(entry(value));
    return list;
  }

  std::ptrdiff_t mesh_index(const TriangleMesh& mesh) {
    const std::ptrdiff_t index = std::ranges::find(meshes_, &mesh) - meshes_.begin();
    if (index < std::ssize(meshes_)) return index;
    meshes_.push_back(&mesh);
    return mesh_entries_.push(Json::object({{"vertices", table(mesh.vertices, project_layout::kVertexRow)},
                                            {"triangles", table(mesh.triangles, project_layout::kTriangleRow)}}));
  }

  Json entry(const Prop& prop) {
    Json out = Json::object({{"name", prop.name},
                             {"type", prop_type_name(prop.type)},
                             {"position", Json::list_of(prop.position)},
                             {"heading", prop.heading},
                             {"size", Json::list_of(prop.size)},
                             {"mass", prop.mass},
                             {"hanging", prop.hanging},
                             {"file", prop.file}});
    if (prop.steps != 0) out.set("steps", prop.steps);
    if (prop.up != 0) out.set("up", std::string(1, prop.up));
    if (prop.hinged_right) out.set("hinge", "right");
    if (prop.type == PropType::Item) out.set("shape", kItemShapeNames[static_cast<std::size_t>(prop.shape)]);
    if (prop.mesh) out.set("mesh", mesh_index(*prop.mesh));
    return out;
  }

  static Json entry(const Step& typed) {
    const FlatStep step = to_flat(typed);
    Json out = Json::object({{"do", verb_name(step.verb)}, {"prompt", step.prompt}, {"prop", step.prop}});
    if (step.to) out.set("to", Json::list_of(*step.to));
    if (step.heading) out.set("heading", *step.heading);
    if (step.with) out.set("with", joint_name(*step.with));
    if (step.seconds) out.set("seconds", *step.seconds);
    if (!step.relation.empty()) out.set("relation", step.relation);
    if (!step.other.empty()) out.set("other", step.other);
    if (!step.look_at.empty()) out.set("look_at", step.look_at);
    if (!step.point_at.empty()) out.set("point_at", step.point_at);
    Json path = Json::list();
    for (const Vec2& point : step.path) path.push(entry(point));
    if (!path.items.empty()) out.set("path", std::move(path));
    write_delivery(step, out);
    return out;
  }

  static Json entry(const Push& push) {
    Json out = Json::object({{"at", push.at}, {"impulse", Json::list_of(push.impulse)}});
    if (push.joint != Push{}.joint) out.set("joint", joint_name(push.joint));
    return out;
  }

  static Json entry(const Key& key) {
    return Json::object({{"at", key.at},
                         {"joint", joint_name(key.joint)},
                         {"position", Json::list_of(key.position)},
                         {"hold", key.hold}});
  }

  Json entry(const PoseKey& key) {
    return Json::object({{"at", key.at},
                         {"pose", table(std::vector{key.pose}, project_layout::kPoseRow)},
                         {"parts", key.parts},
                         {"hold", key.hold}});
  }

  static Json entry(const CameraKey& key) {
    return Json::object({{"at", key.at},
                         {"position", Json::list_of(key.position)},
                         {"look_at", Json::list_of(key.look_at)},
                         {"focal_length", key.focal_length}});
  }

  Json entry(const SceneCamera& camera) {
    Json out = Json::object({{"name", camera.name},
                             {"position", Json::list_of(camera.position)},
                             {"look_at", Json::list_of(camera.look_at)},
                             {"focal_length", camera.focal_length},
                             {"follow", camera.follow}});
    if (camera.track) out.set("track", true);
    if (!camera.actor.empty()) out.set("actor", camera.actor);
    if (!camera.keys.empty()) out.set("keys", entries(camera.keys));
    return out;
  }

  static Json entry(const CameraCut& cut) { return Json::object({{"at", cut.at}, {"camera", cut.camera}}); }

  static Json entry(const Start& start) {
    Json out = Json::object({{"position", entry(start.position)}, {"heading", start.heading}});
    if (!start.holding.empty()) out.set("holding", start.holding);
    return out;
  }

  static Json entry(const Billing& billing) {
    Json out = Json::object({{"name", billing.name}, {"character", billing.character}});
    if (billing.colour) out.set("colour", Json::list_of(*billing.colour));
    return out;
  }

  static Json entry(const Vec2& point) { return Json::list_of(at_height(point, 0)); }

  static Json entry(const Segment& segment) {
    Json out = Json::object({{"id", segment.id},
                             {"step", entry(segment.step)},
                             {"first", segment.first},
                             {"last", segment.last},
                             {"outcome", project_layout::kOutcomes[static_cast<std::size_t>(segment.outcome)]},
                             {"reason", segment.reason},
                             {"understood", segment.understood},
                             {"upset", segment.upset}});
    if (segment.moment) out.set("moment", *segment.moment);
    return out;
  }

  Json samples_of(const PropTrack& track) {
    if (track.prop.type < PropType::Door) return table(track.samples, project_layout::kSampleRow);
    std::vector<HeldSample> held;
    held.reserve(track.samples.size());
    for (const PropTrack::Sample& sample : track.samples) held.push_back({sample});
    return table(held, project_layout::kHeldSampleRow);
  }

  Json entry(const PropTrack& track) {
    return Json::object(
        {{"prop", entry(track.prop)}, {"first", track.first}, {"last", track.last}, {"samples", samples_of(track)}});
  }

  /// `role` is a Scene or a Role.
  template <typename Directed>
  void set_role(const Directed& role, Json& out) {
    out.set("script", entries(role.script));
    out.set("pushes", entries(role.pushes));
    out.set("keys", entries(role.keys));
    out.set("path", entries(role.path));
    out.set("start", entry(role.start));
    out.set("manner", role.manner);
    out.set("pose_keys", entries(role.poses));
    if (role.billing != Billing{}) out.set("billing", entry(role.billing));
  }

  /// `part` is a Take or a Part.
  template <typename Recorded>
  void set_part(const Recorded& part, Json& out) {
    std::vector<FingerRow> fingers;
    std::vector<FingerRow> spreads;
    for (int frame = 0; frame < std::ssize(part.facts); ++frame) {
      if (const auto& curls = part.facts[frame].fingers) fingers.push_back({frame, *curls});
      if (const auto& angles = part.facts[frame].spreads; angles != FrameFacts().spreads)
        std::ranges::copy(angles, spreads.emplace_back(FingerRow{frame}).curls.begin());
    }
    out.set("segments", entries(part.segments));
    out.set("poses", table(part.motion.poses, project_layout::kPoseRow));
    out.set("facts", table(part.facts, project_layout::kFactsRow));
    out.set("fingers", table(fingers, project_layout::kFingersRow));
    if (!spreads.empty()) out.set("spreads", table(spreads, project_layout::kFingersRow));
  }

  Json entry(const Take& take) {
    Json parameters = Json::object();
    for (const ParameterSpec& spec : parameter_specs()) parameters.set(spec.key, take.parameters.get(spec.key));
    Json out = Json::object({{"name", take.name},
                             {"fps", take.motion.fps},
                             {"parameters", parameters},
                             {"props", entries(take.scene.props)}});
    set_role(take.scene, out);
    out.set("cameras", entries(take.scene.cameras));
    if (!take.scene.cuts.empty()) out.set("cuts", entries(take.scene.cuts));
    set_part(take, out);
    out.set("tracks", entries(take.tracks));
    Json others = Json::list();
    for (std::size_t i = 0; i < take.scene.others.size(); ++i) {
      Json other = Json::object();
      set_role(take.scene.others[i], other);
      const Part unperformed;
      set_part(i < take.others.size() ? take.others[i] : unperformed, other);
      others.push(std::move(other));
    }
    if (!others.items.empty()) out.set("others", std::move(others));
    return out;
  }

  std::string data_;
  std::vector<const TriangleMesh*> meshes_;
  Json mesh_entries_ = Json::list();
};

}  // namespace

std::string encode_project(const Project& project) { return ProjectWriter().write(project); }

void save_project(const Project& project, const std::filesystem::path& path) {
  write_atomically(path, encode_project(project));
}

}  // namespace understudy

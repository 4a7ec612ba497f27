#include <algorithm>

#include "core/io/bytes.h"
#include "core/io/files.h"
#include "core/io/json.h"
#include "core/take/project.h"
#include "core/take/project_layout.h"

namespace understudy {
namespace {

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
    put(bytes, layout::kVersion, std::uint32_t{0}, std::uint64_t{text.size()}, std::uint64_t{data_.size()});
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
    if (prop.mesh) out.set("mesh", mesh_index(*prop.mesh));
    return out;
  }

  static Json entry(const Step& step) {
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
    if (!step.upper.empty()) out.set("upper", step.upper);
    if (step.seed) out.set("seed", *step.seed);
    if (step.speed != 1) out.set("speed", step.speed);
    if (step.size != 1) out.set("size", step.size);
    if (!step.manner.empty()) out.set("manner", step.manner);
    if (step.at) out.set("at", *step.at);
    if (step.pace) out.set("pace", *step.pace);
    if (step.stop) out.set("stop", true);
    if (!step.label.empty()) out.set("label", step.label);
    Json dials = Json::object();
    for (int i = 0; i < kDialCount; ++i) {
      if (step.dials[i] != 0) dials.set(kDialNames[i], step.dials[i]);
    }
    if (step.dials != Dials{}) out.set("dials", std::move(dials));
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

  static Json entry(const SceneCamera& camera) {
    return Json::object({{"name", camera.name},
                         {"position", Json::list_of(camera.position)},
                         {"look_at", Json::list_of(camera.look_at)},
                         {"focal_length", camera.focal_length},
                         {"follow", camera.follow}});
  }

  static Json entry(const Start& start) {
    return Json::object({{"position", entry(start.position)}, {"heading", start.heading}});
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

  Json entry(const PropTrack& track) {
    return Json::object({{"prop", entry(track.prop)},
                         {"first", track.first},
                         {"last", track.last},
                         {"samples", table(track.samples, project_layout::kSampleRow)}});
  }

  Json entry(const Take& take) {
    Json parameters = Json::object();
    for (const ParameterSpec& spec : parameter_specs()) parameters.set(spec.key, take.parameters.get(spec.key));
    std::vector<FingerRow> fingers;
    for (int frame = 0; frame < std::ssize(take.facts); ++frame) {
      if (const auto& curls = take.facts[frame].fingers) fingers.push_back({frame, *curls});
    }
    return Json::object({{"name", take.name},
                         {"fps", take.motion.fps},
                         {"parameters", parameters},
                         {"props", entries(take.scene.props)},
                         {"script", entries(take.scene.script)},
                         {"pushes", entries(take.scene.pushes)},
                         {"keys", entries(take.scene.keys)},
                         {"path", entries(take.scene.path)},
                         {"start", entry(take.scene.start)},
                         {"manner", take.scene.manner},
                         {"pose_keys", entries(take.scene.poses)},
                         {"cameras", entries(take.scene.cameras)},
                         {"segments", entries(take.segments)},
                         {"poses", table(take.motion.poses, project_layout::kPoseRow)},
                         {"facts", table(take.facts, project_layout::kFactsRow)},
                         {"fingers", table(fingers, project_layout::kFingersRow)},
                         {"tracks", entries(take.tracks)}});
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

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "core/base/error.h"
#include "core/base/words.h"
#include "core/io/bytes.h"
#include "core/io/field.h"
#include "core/io/files.h"
#include "core/scene/flat_step.h"
#include "core/scene/limits.h"
#include "core/take/cameras.h"
#include "core/take/project.h"
#include "core/take/project_layout.h"

namespace understudy {
namespace {

constexpr std::size_t kLargestProject = std::size_t{4096} << 20U;
constexpr int kDeepestIndex = 32;
constexpr int kAnyCount = std::numeric_limits<int>::max();
constexpr float kAnyReal = std::numeric_limits<float>::max();

/// Reads the numbers of one row of a table in turn.
class RowCursor {
 public:
  RowCursor(std::string_view bytes, const Field& table) : bytes_(bytes), table_(table) {}

  template <typename Number>
  Number next() {
    offset_ += sizeof(Number);
    return number_at<Number>(bytes_, offset_ - sizeof(Number));
  }
  float real() {
    const auto value = next<float>();
    if (!std::isfinite(value)) table_.fail("holds a number that is not finite");
    return value;
  }
  [[nodiscard]] bool has_more() const { return offset_ + sizeof(int) <= bytes_.size(); }
  Vec3 vec3() { return Vec3{real(), real(), real()}; }
  Quat quat() {
    Quat q;
    for (float& part : q.coeffs()) part = real();
    if (std::abs(q.squaredNorm() - 1) > 0.1F) table_.fail("holds a rotation that is not a unit quaternion");
    return q;
  }

 private:
  std::string_view bytes_;
  const Field& table_;
  std::size_t offset_ = 0;
};

class ProjectReader {
 public:
  explicit ProjectReader(std::string_view data) : data_(data), unclaimed_(data.size()) {}

  Project read(const Field& index) {
    for (const Field& field : index.items_of("meshes", kAnyCount)) meshes_.push_back(read_mesh(field));
    Project project;
    for (const Field& field : index["takes"].items(kAnyCount)) project.takes.push_back(read_take(field));
    if (project.takes.empty()) project.takes.emplace_back();
    const int last = static_cast<int>(project.takes.size()) - 1;
    project.current = std::clamp(index["current"].whole(-kAnyCount, kAnyCount), 0, last);
    project.character = index["character"].text();
    if (const auto origin = index.find("origin")) project.origin = origin->text();
    const Field bones = index["bones"];
    for (int joint = 0; joint < kJointCount; ++joint) {
      if (const auto bone = bones.find(joint_name(joint))) project.bones[joint] = bone->text();
    }
    return project;
  }

 private:
  template <typename ReadRow>
  auto table(const Field& field, std::size_t least_stride, const ReadRow& read_row) {
    const auto offset = static_cast<std::size_t>(field["offset"].number(0, static_cast<double>(data_.size())));
    const auto stride = static_cast<std::size_t>(field["stride"].whole(static_cast<int>(least_stride), 65536));
    const auto count = static_cast<std::size_t>(field["rows"].whole(0, kAnyCount));
    // Tables never share bytes, so a small file cannot ask for much memory.
    if (count * stride > std::min(data_.size() - offset, unclaimed_)) field.fail("reaches past the end of the data");
    unclaimed_ -= count * stride;
    std::vector<std::invoke_result_t<ReadRow, RowCursor&>> rows;
    rows.reserve(count);
    for (std::size_t i = 0; i < count; ++i) {
      RowCursor row(data_.substr(offset + i * stride, stride), field);
      rows.push_back(read_row(row));
    }
    return rows;
  }

  static Vec3 any_vec3(const Field& field) { return field.vec3(-kAnyReal, kAnyReal); }
  static float any_real(const Field& field) { return field.real(-kAnyReal, kAnyReal); }

  std::shared_ptr<const TriangleMesh> read_mesh(const Field& field) {
    TriangleMesh mesh;
    mesh.vertices = table(field["vertices"], project_layout::kVertexRow, [](RowCursor& row) { return row.vec3(); });
    mesh.triangles = table(field["triangles"], project_layout::kTriangleRow, [&](RowCursor& row) {
      std::array<int, 3> corners{};
      for (int& corner : corners) {
        corner = row.next<int>();
        if (corner < 0 || corner >= std::ssize(mesh.vertices)) field.fail("has a triangle with a missing corner");
      }
      return corners;
    });
    return std::make_shared<const TriangleMesh>(std::move(mesh));
  }

  [[nodiscard]] Prop read_prop(const Field& field) const {
    const std::optional<PropType> type = find_prop_type(field["type"].text());
    if (!type) field.fail("the prop type " + in_quotes(field["type"].text()) + " needs a newer version");
    Prop prop;
    prop.name = field["name"].text();
    prop.type = *type;
    prop.position = any_vec3(field["position"]);
    prop.heading = any_real(field["heading"]);
    prop.size = field["size"].vec3(0, kAnyReal);
    prop.mass = field["mass"].real(0, kAnyReal);
    prop.hanging = field["hanging"].on();
    prop.file = field["file"].text();
    if (const auto mesh = field.find("mesh")) prop.mesh = meshes_[mesh->whole(0, static_cast<int>(meshes_.size()) - 1)];
    if (const auto steps = field.find("steps")) prop.steps = steps->whole(0, kAnyCount);
    if (const auto hinge = field.find("hinge")) prop.hinged_right = hinge->choice({"left", "right"}, "hinge") == 1;
    if (const auto shape = field.find("shape"))
      prop.shape = static_cast<ItemShape>(shape->choice({kItemShapeNames.begin(), kItemShapeNames.end()}, "shape"));
    if (const auto up = field.find("up")) prop.up = up->choice({"y", "z"}, "axis") == 0 ? 'y' : 'z';
    return prop;
  }

  static Step read_step(const Field& field) {
    const std::optional<Verb> verb = find_verb(field["do"].text());
    if (!verb) field.fail("the step " + in_quotes(field["do"].text()) + " needs a newer version");
    FlatStep step;
    step.verb = *verb;
    step.prompt = field["prompt"].text();
    step.prop = field["prop"].text();
    if (const auto to = field.find("to")) step.to = any_vec3(*to);
    if (const auto heading = field.find("heading")) step.heading = any_real(*heading);
    if (const auto with = field.find("with")) step.with = with->joint();
    if (const auto seconds = field.find("seconds")) step.seconds = any_real(*seconds);
    if (const auto relation = field.find("relation")) step.relation = relation->text();
    if (const auto other = field.find("other")) step.other = other->text();
    if (const auto look_at = field.find("look_at")) step.look_at = look_at->text();
    if (const auto point_at = field.find("point_at")) step.point_at = point_at->text();
    for (const Field& point : field.items_of("path", kAnyCount)) step.path.push_back(on_floor(any_vec3(point)));
    if (const auto upper = field.find("upper")) step.upper = upper->text();
    if (const auto seed = field.find("seed")) step.seed = seed->whole(0, std::numeric_limits<int>::max());
    if (const auto speed = field.find("speed")) step.speed = speed->real(kLeastManner, kMostManner);
    if (const auto size = field.find("size")) step.size = size->real(kLeastManner, kMostManner);
    if (const auto manner = field.find("manner")) step.manner = manner->text();
    if (const auto at = field.find("at")) step.at = any_real(*at);
    if (const auto pace = field.find("pace")) step.pace = pace->real(kLeastPace, kMostPace);
    if (const auto stop = field.find("stop")) step.stop = stop->on();
    if (const auto label = field.find("label")) step.label = label->text();
    if (const auto cue = field.find("cue")) step.cue = cue->text();
    for (const Field& cue : field.items_of("after", kAnyCount)) step.after.push_back(cue.text());
    if (const auto dials = field.find("dials")) {
      for (int i = 0; i < kDialCount; ++i) {
        if (const auto dial = dials->find(kDialNames[i])) step.dials[i] = dial->real(-1, 1);
      }
    }
    return to_step(std::move(step));
  }

  std::vector<Pose> read_poses(const Field& field) {
    return table(field, project_layout::kPoseRow, [](RowCursor& row) {
      Pose pose;
      pose.root = row.vec3();
      for (Quat& rotation : pose.rotations) rotation = row.quat();
      return pose;
    });
  }

  static float read_hold(const Field& key) { return key.find("hold") ? key["hold"].real(0, kLongestSeconds) : 0; }

  PoseKey read_pose_key(const Field& field) {
    const std::vector<Pose> poses = read_poses(field["pose"]);
    if (poses.size() != 1) field.fail("must hold one pose");
    return {any_real(field["at"]), poses[0], static_cast<unsigned>(field["parts"].whole(1, kKeyedBody)),
            read_hold(field)};
  }

  /// `scene` is a Scene or a Role.
  template <typename Directed>
  void read_role(const Field& take, Directed& scene) {
    for (const Field& field : take.items_of("script", kAnyCount)) scene.script.push_back(read_step(field));
    for (const Field& field : take.items_of("pushes", kAnyCount)) {
      scene.pushes.push_back({any_real(field["at"]), any_vec3(field["impulse"])});
      if (const auto joint = field.find("joint")) scene.pushes.back().joint = joint->joint();
    }
    for (const Field& field : take.items_of("keys", kAnyCount)) {
      scene.keys.push_back(
          {any_real(field["at"]), field["joint"].joint(), any_vec3(field["position"]), read_hold(field)});
    }
    for (const Field& field : take.items_of("path", kAnyCount)) scene.path.push_back(on_floor(any_vec3(field)));
    if (const auto start = take.find("start")) {
      scene.start = {on_floor(any_vec3((*start)["position"])), any_real((*start)["heading"])};
      if (const auto holding = start->find("holding")) scene.start.holding = holding->text();
    }
    if (const auto manner = take.find("manner")) scene.manner = manner->text();
    for (const Field& field : take.items_of("pose_keys", kAnyCount)) scene.poses.push_back(read_pose_key(field));
    if (const auto billing = take.find("billing")) {
      scene.billing = {(*billing)["name"].text(), std::nullopt, (*billing)["character"].text()};
      if (const auto colour = billing->find("colour")) scene.billing.colour = colour->vec3(0, 1);
    }
  }

  static SceneCamera read_camera(const Field& field) {
    const auto lens_of = [](const Field& view) { return view["focal_length"].real(kShortestLens, kLongestLens); };
    SceneCamera camera{field["name"].text(), any_vec3(field["position"]), any_vec3(field["look_at"]), lens_of(field),
                       field["follow"].on()};
    if (const auto track = field.find("track")) camera.track = track->on();
    if (const auto actor = field.find("actor")) camera.actor = actor->text();
    for (const Field& key : field.items_of("keys", kAnyCount))
      camera.keys.push_back({any_real(key["at"]), any_vec3(key["position"]), any_vec3(key["look_at"]), lens_of(key)});
    std::ranges::stable_sort(camera.keys, {}, &CameraKey::at);
    return camera;
  }

  Scene read_scene_of(const Field& take) {
    Scene scene;
    for (const Field& field : take.items_of("props", kAnyCount)) scene.props.push_back(read_prop(field));
    read_role(take, scene);
    for (const Field& field : take.items_of("cameras", kAnyCount)) scene.cameras.push_back(read_camera(field));
    for (const Field& field : take.items_of("cuts", kAnyCount))
      scene.cuts.push_back({any_real(field["at"]), field["camera"].text()});
    return scene;
  }

  /// Parameters come and go between versions, and their ranges change: none of that may keep a take from opening.
  static Parameters read_parameters(const Field& field) {
    Parameters parameters;
    for (const ParameterSpec& spec : parameter_specs()) {
      const auto stored = field.find(spec.key);
      if (stored) parameters.set(spec.key, spec.nearest(stored->number(-kAnyReal, kAnyReal)));
    }
    return parameters;
  }

  static std::pair<int, int> read_span(const Field& field, int frames) {
    const int end = std::max(frames - 1, 0);
    const int first = std::clamp(field["first"].whole(-kAnyCount, kAnyCount), 0, end);
    return {first, std::clamp(field["last"].whole(-kAnyCount, kAnyCount), first, end)};
  }

  static Segment read_segment(const Field& field, int frames) {
    const auto [first, last] = read_span(field, frames);
    const auto& names = project_layout::kOutcomes;
    const auto outcome =
        static_cast<Segment::Outcome>(field["outcome"].choice({names.begin(), names.end()}, "outcome"));
    return {field["id"].whole(-kAnyCount, kAnyCount),
            read_step(field["step"]),
            first,
            last,
            outcome,
            field["reason"].text(),
            field.find("understood") ? field["understood"].text() : std::string(),
            field.find("upset") ? field["upset"].text() : std::string(),
            field.find("moment") ? std::optional(std::clamp(field["moment"].whole(-kAnyCount, kAnyCount), first, last))
                                 : std::nullopt};
  }

  PropTrack read_track(const Field& field, int frames, int actors) {
    const auto [first, last] = read_span(field, frames);
    PropTrack track{read_prop(field["prop"]), first, last, {}};
    track.samples = table(field["samples"], project_layout::kSampleRow, [&](RowCursor& row) {
      PropTrack::Sample sample{row.next<int>(), {row.vec3(), row.quat()}};
      const int hand = track.prop.type >= PropType::Door && row.has_more() ? row.next<int>() : 0;
      if (hand < 0 || hand > 2 * actors) field.fail("is held by an actor whom the take lacks");
      if (hand > 0) sample.holder = Holder{(hand - 1) / 2, hand % 2 == 0};
      return sample;
    });
    if (track.samples.empty() || !std::ranges::is_sorted(track.samples, {}, &PropTrack::Sample::frame)) {
      field.fail("has no samples, or has them out of order");
    }
    return track;
  }

  void read_fingers(const Field& field, std::vector<FrameFacts>& facts, bool spreads) {
    const auto rows = table(field, project_layout::kFingersRow, [](RowCursor& row) {
      project_layout::FingerRow read{row.next<int>(), {}};
      for (std::uint8_t& curl : read.curls) curl = row.next<std::uint8_t>();
      return read;
    });
    for (const auto& [frame, curls] : rows) {
      if (frame < 0 || frame >= std::ssize(facts)) continue;
      if (spreads) {
        std::ranges::copy(curls, facts[frame].spreads.begin());
      } else {
        facts[frame].fingers = curls;
      }
    }
  }

  /// `part` is a Take or a Part.
  template <typename Recorded>
  void read_part(const Field& field, Recorded& part) {
    part.motion.poses = read_poses(field["poses"]);
    part.facts = table(field["facts"], project_layout::kFactsRow, [](RowCursor& row) {
      return FrameFacts{row.vec3(), row.vec3(), row.next<std::uint32_t>(), row.real(),
                        (row.next<std::uint32_t>() & 1U) != 0};
    });
    part.facts.resize(part.motion.poses.size());
    if (const auto fingers = field.find("fingers")) read_fingers(*fingers, part.facts, false);
    if (const auto spreads = field.find("spreads")) read_fingers(*spreads, part.facts, true);
    for (const Field& item : field.items_of("segments", kAnyCount))
      part.segments.push_back(read_segment(item, part.motion.frames()));
  }

  Take read_take(const Field& field) {
    Take take;
    take.name = field["name"].text();
    take.motion.fps = field["fps"].real(kTakeFps, kTakeFps);
    take.parameters = read_parameters(field["parameters"]);
    take.scene = read_scene_of(field);
    read_part(field, take);
    for (const Field& other : field.items_of("others", kMostActors - 1)) {
      read_role(other, take.scene.others.emplace_back());
      read_part(other, take.others.emplace_back());
      if (take.others.back().motion.frames() != take.frames()) other.fail("is not as long as the first actor's part");
    }
    for (const Field& item : field.items_of("tracks", kAnyCount))
      take.tracks.push_back(read_track(item, take.frames(), 1 + static_cast<int>(take.others.size())));
    return take;
  }

  std::string_view data_;
  std::size_t unclaimed_;
  std::vector<std::shared_ptr<const TriangleMesh>> meshes_;
};

}  // namespace

Project decode_project(std::string_view bytes, const std::string& source) {
  namespace layout = project_layout;
  const auto refuse = [&source](std::size_t offset, const std::string& cause) {
    return InputError(fmt::format("{}, byte {}: {}", source, offset, cause));
  };
  if (!bytes.starts_with(layout::kMagic)) throw refuse(0, "not an Understudy take");
  if (bytes.size() < layout::kHeaderSize) throw refuse(bytes.size(), "the file is cut short");
  const auto version = number_at<std::uint32_t>(bytes, layout::kMagicSize);
  if (version > layout::kVersion) {
    throw refuse(layout::kMagicSize, fmt::format("format version {} needs a newer Understudy; this one reads up to {}",
                                                 version, layout::kVersion));
  }
  const auto index_size = number_at<std::uint64_t>(bytes, layout::kMagicSize + 8);
  const auto data_size = number_at<std::uint64_t>(bytes, layout::kMagicSize + 16);
  std::string_view body = bytes.substr(layout::kHeaderSize);
  if (index_size > body.size() || data_size > body.size() - index_size) {
    throw refuse(bytes.size(), "the file is cut short");
  }
  body = body.substr(0, index_size + data_size);
  if (checksum(body) != number_at<std::uint32_t>(bytes, layout::kMagicSize + 4)) {
    throw refuse(layout::kMagicSize + 4, "the file is damaged: its checksum does not match");
  }
  const Json index = parse_json(body.substr(0, index_size), source, kDeepestIndex);
  return ProjectReader(body.substr(index_size)).read(Field(index, source));
}

Project load_project(const std::filesystem::path& path) {
  return decode_project(read_bytes(path, kLargestProject), shown(path));
}

}  // namespace understudy

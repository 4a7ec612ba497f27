#include "core/scenefile/key_fields.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/base/words.h"
#include "core/import/import.h"
#include "core/scene/limits.h"
#include "core/scenefile/places.h"
#include "core/take/posing.h"

namespace understudy {
namespace {

class KeyReader {
 public:
  KeyReader(std::filesystem::path folder, float end) : folder_(std::move(folder)), end_(end) {}

  [[nodiscard]] Key joint_key(const Field& field) const {
    field.allow_only({"at", "joint", "position", "hold"}, "a key");
    Key key{0, field["joint"].joint(), scene_point(field["position"]), hold_of(field)};
    key.at = time_of(field, fmt::format("the key on {}", joint_name(key.joint)));
    return key;
  }

  [[nodiscard]] PoseKey pose_key(const Field& field) {
    field.allow_only({"at", "pose", "rotations", "pelvis", "frame", "position", "heading", "parts", "hold"},
                     "a pose key");
    if (field.find("pose") && (field.find("rotations") || field.find("pelvis"))) {
      field.fail("takes its pose from a file or from pelvis and rotations, not from both");
    }
    PoseKey key{time_of(field, "the pose key"), field.find("pose") ? filed_pose(field) : written_pose(field),
                parts_of(field), hold_of(field)};
    Start place = place_of(key.pose);
    if (const auto position = field.find("position")) place.position = floor_point(*position);
    if (const auto heading = field.find("heading")) place.heading = scene_heading(*heading);
    if (place != place_of(key.pose)) key.pose = placed_at(key.pose, place);
    return key;
  }

 private:
  [[nodiscard]] float time_of(const Field& field, const std::string& what) const {
    const float at = field["at"].real(-1e9F, 1e9F);
    if (at < 0 || at > end_ + 1e-3F) {
      field["at"].fail(fmt::format("{} at {:g} s is outside the take's time, 0 to {:g} s", what, at, end_));
    }
    return at;
  }

  static float hold_of(const Field& field) { return field.find("hold") ? field["hold"].real(0, kLongestSeconds) : 0; }

  static unsigned parts_of(const Field& field) {
    if (!field.find("parts")) return kKeyedBody;
    std::vector<std::string_view> names(kKeyedParts.size());
    std::ranges::transform(kKeyedParts, names.begin(), keyed_part_name);
    unsigned parts = 0;
    for (const Field& part : field.items_of("parts", kKeyedParts.size()))
      parts |= kKeyedParts[part.choice(names, "part")];
    if (parts == 0) field["parts"].fail("names no part of the body");
    return parts;
  }

  Pose filed_pose(const Field& field) {
    const std::filesystem::path path = folder_ / field["pose"].text();
    if (!motions_.contains(path)) {
      try {
        motions_[path] = import_motion(path).take.motion;
      } catch (const InputError& error) {
        field["pose"].fail(error.what());
      }
    }
    const Motion& motion = motions_[path];
    if (motion.poses.empty()) field["pose"].fail("the file has no frames");
    return motion.poses[field.find("frame") ? field["frame"].whole(0, motion.frames() - 1) : 0];
  }

  static Pose written_pose(const Field& field) {
    if (const auto frame = field.find("frame")) frame->fail("needs a file, given as pose");
    Pose pose;
    if (const auto pelvis = field.find("pelvis")) pose.root = scene_point(*pelvis);
    for (const Field& member : field["rotations"].members()) {
      const std::optional<Joint> joint = find_joint(member.key());
      if (!joint) member.fail("unknown joint " + in_quotes(member.key()) + offer(member.key(), all_joint_names()));
      pose.rotations[*joint] = from_rotation_vector(radians(1) * member.vec3(-360, 360));
    }
    return pose;
  }

  std::filesystem::path folder_;
  float end_;
  std::map<std::filesystem::path, Motion> motions_;
};

Json key_entry(const Key& key) {
  Json entry =
      Json::object({{"at", key.at}, {"joint", joint_name(key.joint)}, {"position", Json::list_of(key.position)}});
  if (key.hold > 0) entry.set("hold", key.hold);
  return entry;
}

Json key_entry(const PoseKey& key) {
  Json rotations = Json::object();
  for (int joint = 0; joint < kJointCount; ++joint) {
    rotations.set(joint_name(joint), Json::list_of(Vec3(degrees(1) * rotation_vector(key.pose.rotations[joint]))));
  }
  Json entry =
      Json::object({{"at", key.at}, {"pelvis", Json::list_of(key.pose.root)}, {"rotations", std::move(rotations)}});
  Json parts = Json::list();
  for (const KeyedPart part : kKeyedParts) {
    if ((key.parts & part) != 0) parts.push(keyed_part_name(part));
  }
  if (key.parts != kKeyedBody) entry.set("parts", std::move(parts));
  if (key.hold > 0) entry.set("hold", key.hold);
  return entry;
}

}  // namespace

void read_keys(const Field& root, const std::filesystem::path& folder, float end, Role& role) {
  KeyReader reader(folder, end);
  for (const Field& field : root.items_of("keys", kMostSteps)) {
    if (field.find("pose") || field.find("rotations")) {
      role.poses.push_back(reader.pose_key(field));
    } else {
      role.keys.push_back(reader.joint_key(field));
    }
  }
  for (const Field& field : root.items_of("path", kMostSteps)) role.path.push_back(floor_point(field));
}

void write_keys(const Role& role, Json& document) {
  Json keys = Json::list();
  for (const Key& key : role.keys) keys.push(key_entry(key));
  for (const PoseKey& key : role.poses) keys.push(key_entry(key));
  if (!keys.items.empty()) document.set("keys", std::move(keys));
  Json path = Json::list();
  for (const Vec2& point : role.path) path.push(Json::list_of(point));
  if (!path.items.empty()) document.set("path", std::move(path));
}

}  // namespace understudy

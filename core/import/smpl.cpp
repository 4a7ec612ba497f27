#include "core/import/smpl.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/words.h"
#include "core/import/import.h"
#include "core/io/npz.h"
#include "core/retarget/rig_pose.h"

namespace understudy {
namespace {

constexpr int kSmplFingers = 30;
constexpr int kSmplHand = kSmplFingers / 2;
constexpr std::size_t kMostSmplFrames = 750'000;
const Vec3 kSmplPelvis(0, -0.23F, 0.03F);  // As kSmplxPelvis, for SMPL and SMPL-H.

/// An array with a row of three-number vectors for each frame.
struct Rows {
  const NumberArray* array = nullptr;

  explicit operator bool() const { return array != nullptr; }
  [[nodiscard]] std::size_t frames() const { return array->shape.size() < 2 ? 1 : array->shape[0]; }
  [[nodiscard]] std::size_t vectors() const {
    return array == nullptr || array->values.empty() ? 0 : array->values.size() / frames() / 3;
  }
  [[nodiscard]] Vec3 at(std::size_t frame, std::size_t index) const {
    return Vec3(&array->values[frame * (array->values.size() / frames()) + 3 * index]);
  }
};

/// How many numbers stand for one rotation.
std::size_t rotation_width(const NumberArray& array, bool one_joint) {
  const std::vector<std::size_t>& shape = array.shape;
  if (shape.size() < 2) return 3;
  const bool square = shape.size() > (one_joint ? 2U : 3U) && shape.back() == 3 && shape[shape.size() - 2] == 3;
  if (square) return 9;
  if (shape.size() > 2 || one_joint) return shape.back();
  for (const std::size_t width : {4, 6, 9}) {
    if (shape[1] % width == 0 && shape[1] / width >= kJointCount - 1 && shape[1] / width <= kJointCount + 2)
      return width;
  }
  return 3;
}

/// Most of a body's joints are near rest, so a quaternion's real part is its largest.
bool real_part_is_first(const NumberArray& array) {
  double lead = 0;
  for (std::size_t i = 0; i + 3 < array.values.size(); i += 4)
    lead += std::abs(array.values[i]) - std::abs(array.values[i + 3]);
  return lead > 0;
}

void make_axis_angles(NumberArray& array, const std::string& key, std::size_t width, bool real_first) {
  if (width == 3 || array.values.empty()) return;
  if (width != 4 && width != 9) {
    throw InputError(
        fmt::format("{} has {} numbers for a rotation, which tools order in different ways; save axis and "
                    "angle, quaternions or matrices",
                    in_quotes(key), width));
  }
  std::vector<float> vectors;
  for (std::size_t at = 0; at + width <= array.values.size(); at += width) {
    const float* numbers = &array.values[at];
    const Quat turn = width == 9   ? Quat(Mat3(Mat3(numbers).transpose()))
                      : real_first ? Quat(numbers[0], numbers[1], numbers[2], numbers[3])
                                   : Quat(numbers);
    if (!(std::abs(turn.norm() - 1) < 0.1F)) throw InputError(in_quotes(key) + " holds numbers that are no rotations");
    const Vec3 vector = rotation_vector(turn.normalized());
    vectors.insert(vectors.end(), vector.begin(), vector.end());
  }
  array.values = std::move(vectors);
}

class SmplReader {
 public:
  explicit SmplReader(std::string_view bytes) : arrays_(read_npz_arrays(bytes, known_keys())) {}

  Clip read() {
    unify_rotations();
    const Rows poses = rows({"poses", "pose"});
    const Rows root = poses ? poses : rows({"root_orient", "global_orient"});
    const Rows body = poses ? poses : rows({"pose_body", "body_pose"});
    const Rows trans = rows({"trans", "transl"});
    const std::size_t first_body = poses ? 1 : 0;
    if (root.vectors() == 0 || body.vectors() < first_body + kJointCount - 1 || body.vectors() > 55) {
      throw InputError(
          "has no SMPL motion: it needs \"poses\" with 66 to 165 axis-angle numbers a frame, or \"root_orient\" and "
          "\"pose_body\"");
    }
    const std::size_t frames = body.frames();
    for (const Rows& other : {root, trans, rows({"pose_hand"}), rows({"left_hand_pose"}), rows({"right_hand_pose"})}) {
      if (other && (other.frames() != frames || other.vectors() == 0))
        throw InputError("its arrays differ in their number of frames");
    }
    Clip clip;
    clip.bones = default_bones();
    clip.fps = rate(clip.notices);
    if (frames > kMostSmplFrames || static_cast<float>(frames - 1) / clip.fps > kLongestClipSeconds) {
      throw InputError(fmt::format("the motion is too long: the limits are {} s and {} frames", kLongestClipSeconds,
                                   kMostSmplFrames));
    }
    if (!trans) clip.notices.emplace_back("has no \"trans\", so the body stays in one place");
    // Our own archives say where their pelvis is. Another's body has a shape that we cannot know.
    clip.seek_floor = !arrays_.contains("joint_offsets");
    Vec3 pelvis = clip.seek_floor ? (body.vectors() == 55 ? kSmplxPelvis : kSmplPelvis) : Vec3::Zero();
    if (const Rows offset = rows({"pelvis_offset"}); offset.vectors() == 1) pelvis = offset.at(0, 0);
    const Quat upright = to_y_up(root, clip.seek_floor);
    const std::array<HandRows, 2> hands = {fingers(0, clip.notices), fingers(1, clip.notices)};
    PerJoint<Vec3> offsets = smpl_offsets();
    if (const Rows own = rows({"joint_offsets"}); own && own.frames() == kJointCount && own.vectors() == 1) {
      for (int joint = 0; joint < kJointCount; ++joint) offsets[joint] = own.at(joint, 0);
    }
    const PerJoint<Quat> corrections = rest_corrections(offsets);
    for (std::size_t frame = 0; frame < frames; ++frame) {
      std::vector<Quat> turns(clip.bones.size(), Quat::Identity());
      for (int joint = 1; joint < kJointCount; ++joint) {
        turns[joint] = corrections[kParent[joint]].conjugate() *
                       from_rotation_vector(body.at(frame, first_body + joint - 1)) * corrections[joint];
      }
      for (int joint = 0; joint < kSmplFingers; ++joint) {
        const auto& [hand, start] = hands[joint / kSmplHand];
        if (hand) turns[smpl_finger_bone(joint)] = from_rotation_vector(hand.at(frame, start + joint % kSmplHand));
      }
      const std::size_t first = clip.world.size();
      clip.world.push_back({upright * (trans ? Vec3(trans.at(frame, 0) + pelvis) : Vec3::Zero()),
                            upright * from_rotation_vector(root.at(frame, 0))});
      for (std::size_t bone = 1; bone < turns.size(); ++bone) {
        const Transform above = clip.world[first + clip.bones[bone].parent];
        clip.world.push_back({above.to_world(clip.bones[bone].rest.position), above.rotation * turns[bone]});
      }
    }
    return clip;
  }

 private:
  using HandRows = std::pair<Rows, std::size_t>;  ///< With the place of the hand's first joint in a row.

  void unify_rotations() {
    const Rows body = rows({"poses", "pose", "pose_body", "body_pose"});
    const bool real_first = body && real_part_is_first(*body.array);
    for (auto& [key, array] : arrays_) {
      const bool root = key.ends_with("orient");
      // A flat row of a hand may be of principal components.
      const bool flat_hand = key.find("hand") != std::string::npos && array.shape.size() < 3;
      if (root || (key.find("pose") != std::string::npos && !flat_hand))
        make_axis_angles(array, key, rotation_width(array, root), real_first);
    }
  }

  [[nodiscard]] HandRows fingers(int side, std::vector<std::string>& notices) const {
    const Rows poses = rows({"poses", "pose"});
    const Rows both = poses.vectors() >= kJointCount + kSmplFingers ? poses : rows({"pose_hand"});
    if (both.vectors() >= kSmplFingers) return {both, both.vectors() - (side == 0 ? kSmplFingers : kSmplHand)};
    const Rows one = rows({side == 0 ? "left_hand_pose" : "right_hand_pose"});
    if (one.vectors() == kSmplHand) return {one, 0};
    if ((both || one) && side == 0)
      notices.emplace_back("its hands were not read, as principal components need the body model that they are of");
    return {};
  }

  static std::vector<std::string> known_keys() {
    return {"poses",      "pose",          "root_orient",   "global_orient",   "pose_body",        "body_pose",
            "pose_hand",  "trans",         "transl",        "mocap_framerate", "mocap_frame_rate", "fps",
            "frame_rate", "joint_offsets", "pelvis_offset", "left_hand_pose",  "right_hand_pose"};
  }

  /// The first of these that the archive has.
  [[nodiscard]] Rows rows(std::initializer_list<const char*> keys) const {
    for (const char* key : keys) {
      if (const auto found = arrays_.find(key); found != arrays_.end()) return {&found->second};
    }
    return {};
  }

  float rate(std::vector<std::string>& notices) const {
    const Rows stated = rows({"mocap_framerate", "mocap_frame_rate", "fps", "frame_rate"});
    if (!stated || stated.array->values.empty()) {
      notices.emplace_back("states no frame rate, so it is read at 30 frames a second");
      return 30;
    }
    const float fps = stated.array->values.front();
    if (fps < 1 || fps > 1000) throw InputError(fmt::format("the frame rate must be from 1 to 1000, not {}", fps));
    return fps;
  }

  /// AMASS has Z up, most other sets Y, and fits to video Y down. A body that lies has its belly or its back up.
  [[nodiscard]] Quat to_y_up(const Rows& root, bool foreign) const {
    constexpr float kMostlyUpright = 0.6F;
    Vec3 spine = Vec3::Zero();
    for (std::size_t frame = 0; frame < root.frames(); ++frame)
      spine += from_rotation_vector(root.at(frame, 0)) * Vec3::UnitY();
    spine /= static_cast<float>(root.frames());
    const bool amass = arrays_.contains("mocap_framerate") || arrays_.contains("mocap_frame_rate");
    float angle = amass || spine.z() > kMostlyUpright ? -kPi / 2 : 0;
    // Converters copy AMASS's keys without its axes. Lying along Y, though, the pelvis would be just over Z = 0.
    const Rows trans = rows({"trans", "transl"});
    const bool lies = amass && trans && trans.at(0, 0).z() > 0.03F && trans.at(0, 0).y() < 0.6F;
    if (foreign && spine.y() > kMostlyUpright && !lies) angle = 0;
    if (foreign && spine.y() < -kMostlyUpright && !amass) angle = kPi;
    return from_rotation_vector(angle * Vec3::UnitX());
  }

  std::map<std::string, NumberArray> arrays_;
};

}  // namespace

int smpl_finger_bone(int finger_joint) {
  constexpr std::array<int, kFingerCount> kFingers = {1, 2, 4, 3, 0};
  const int finger = finger_joint / kKnuckleCount;
  return kJointCount + (finger / kFingerCount * kFingerCount + kFingers[finger % kFingerCount]) * kKnuckleCount +
         finger_joint % kKnuckleCount;
}

Vec3 smpl_direction(int joint) {
  // Degrees outward and forward from straight down or up; of the arms, upward and forward from straight out.
  const auto lean = [](float first, float second) { return Vec2(std::tan(radians(first)), std::tan(radians(second))); };
  const auto vertical = [&](float up, float out, float ahead) {
    return Vec3(lean(out, ahead).x(), up, lean(out, ahead).y());
  };
  const auto sideways = [&](float up, float ahead) { return Vec3(1, lean(up, ahead).x(), lean(up, ahead).y()); };
  const int left = std::min(joint, kMirror[joint]);
  static const std::map<int, Vec3> directions = {
      {kLeftKnee, vertical(-1, 6.4F, 0)}, {kLeftAnkle, vertical(-1, -2.3F, -4.9F)},
      {kLeftFoot, vertical(-1, 32, 64)},  {kSpine1, vertical(1, 0, -6)},
      {kNeck, vertical(1, 0, -9)},        {kHead, vertical(1, 0, 29.5F)},
      {kLeftShoulder, sideways(21, -7)},  {kLeftElbow, sideways(-3.3F, -6)},
      {kLeftWrist, sideways(2.1F, -1.4F)}};
  if (!directions.contains(left)) return actor_skeleton().offsets[joint].normalized();
  return directions.at(left).cwiseProduct(Vec3(left == joint ? 1 : -1, 1, 1)).normalized();
}

PerJoint<Vec3> smpl_offsets() {
  PerJoint<Vec3> offsets = actor_skeleton().offsets;
  for (const Limb& limb : actor_limbs()) {
    for (const Joint joint : {limb.middle, limb.end}) offsets[joint] = offsets[joint].norm() * smpl_direction(joint);
  }
  return offsets;
}

PerJoint<Quat> rest_corrections(const PerJoint<Vec3>& offsets) {
  PerJoint<Quat> corrections;
  corrections.fill(Quat::Identity());
  for (const Limb& limb : actor_limbs()) {
    for (const Joint joint : {limb.middle, limb.end})
      corrections[kParent[joint]] = rotation_between(actor_skeleton().offsets[joint], offsets[joint]);
  }
  return corrections;
}

Clip parse_smpl(std::string_view bytes) { return SmplReader(bytes).read(); }

}  // namespace understudy

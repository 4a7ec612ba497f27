#include "core/import/smpl.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/words.h"
#include "core/import/import.h"
#include "core/io/npz.h"

namespace understudy {
namespace {

constexpr int kSmplFingers = 30;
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

class SmplReader {
 public:
  explicit SmplReader(std::string_view bytes) : arrays_(read_npz_arrays(bytes, known_keys())) {}

  Clip read() {
    const Rows poses = rows({"poses", "pose"});
    const Rows root = poses ? poses : rows({"root_orient", "global_orient"});
    const Rows body = poses ? poses : rows({"pose_body", "body_pose"});
    const Rows trans = rows({"trans", "transl"});
    const Rows hands = poses ? poses : rows({"pose_hand"});
    const std::size_t first_body = poses ? 1 : 0;
    if (root.vectors() == 0 || body.vectors() < first_body + kJointCount - 1 || body.vectors() > 55) {
      throw InputError(
          "has no SMPL motion: it needs \"poses\" with 66 to 165 axis-angle numbers a frame, or \"root_orient\" and "
          "\"pose_body\"");
    }
    const std::size_t frames = body.frames();
    for (const Rows& other : {root, trans, hands}) {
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
    for (std::size_t frame = 0; frame < frames; ++frame) {
      std::vector<Quat> turns(clip.bones.size(), Quat::Identity());
      for (int joint = 1; joint < kJointCount; ++joint)
        turns[joint] = from_rotation_vector(body.at(frame, first_body + joint - 1));
      for (int joint = 0; hands.vectors() >= kSmplFingers && joint < kSmplFingers; ++joint) {
        turns[smpl_finger_bone(joint)] = from_rotation_vector(hands.at(frame, hands.vectors() - kSmplFingers + joint));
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
  static std::vector<std::string> known_keys() {
    return {"poses",      "pose",          "root_orient",  "global_orient",   "pose_body",        "body_pose",
            "pose_hand",  "trans",         "transl",       "mocap_framerate", "mocap_frame_rate", "fps",
            "frame_rate", "joint_offsets", "pelvis_offset"};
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

Clip parse_smpl(std::string_view bytes) { return SmplReader(bytes).read(); }

}  // namespace understudy

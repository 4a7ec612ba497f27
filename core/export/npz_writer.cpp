#include "core/export/npz_writer.h"

#include <fmt/format.h>

#include "core/export/bake.h"
#include "core/import/smpl.h"
#include "core/io/bytes.h"
#include "core/io/npz.h"

namespace understudy {
namespace {

constexpr int kFingerJoints = 30;
constexpr std::size_t kFaceNumbers = 9;  // SMPL-X's jaw and eyes.
constexpr std::size_t kShapeNumbers = 16;
constexpr std::size_t kTissueNumbers = 8;
constexpr std::size_t kNameLetters = 16;

using NpyFiles = std::map<std::string, std::string>;

std::string numpy_text(std::string_view ascii, std::size_t letters) {
  std::string wide;
  for (const char letter : ascii) put(wide, static_cast<char32_t>(letter));
  wide.resize(4 * letters);
  return wide;
}

void add_npz_skeleton(NpyFiles& files) {
  std::string names;
  std::string parents;
  std::string offsets;
  const PerJoint<Vec3> rest = smpl_offsets();
  for (int joint = 0; joint < kJointCount; ++joint) {
    names += numpy_text(joint_name(joint), kNameLetters);
    put(parents, kParent[joint]);
    put_all(offsets, rest[joint]);
  }
  files["joint_names"] = npy_file(fmt::format("<U{}", kNameLetters), fmt::format("({},)", kJointCount), names);
  files["joint_parents"] = npy_file("<i4", fmt::format("({},)", kJointCount), parents);
  files["joint_offsets"] = npy_file("<f4", fmt::format("({}, 3)", kJointCount), offsets);
}

/// One frame's finger joints. SMPL's hands rest flat, as the default body's nearly do.
std::string hand_row(const Performer& body, const Take& take, double seconds) {
  const std::vector<Transform> bones = body.pose(Pose(), hands_at(take, seconds));
  std::string row;
  for (int joint = 0; joint < kFingerJoints; ++joint) {
    const int bone = smpl_finger_bone(joint);
    put_all(row,
            rotation_vector(bones[body.character->bones[bone].parent].rotation.conjugate() * bones[bone].rotation));
  }
  return row;
}

}  // namespace

std::string encode_npz(const Take& take, const ExportOptions& options, const Progress& progress) {
  const ClipClock clock(take.motion, options.fps);
  const Performer body = bare_default_performer();
  const Vec3 pelvis = options.smplx ? kSmplxPelvis : Vec3::Zero();
  const auto zeros = [](std::size_t count) { return std::string(sizeof(float) * count, '\0'); };
  const PerJoint<Quat> corrections = rest_corrections(smpl_offsets());
  std::map<std::string, std::string> rows;
  for (int frame = 0; frame < clock.frames; ++frame) {
    if (frame % 256 == 0) report_progress(progress, static_cast<float>(frame) / clock.frames);
    // SMPL's template stays Y up, so only the root turns.
    Pose pose = sample(take.motion, frame * clock.step);
    pose.rotations[kPelvis] = y_up_to_z_up() * pose.rotations[kPelvis];
    for (int joint = 1; joint < kJointCount; ++joint)
      pose.rotations[joint] = corrections[kParent[joint]] * pose.rotations[joint] * corrections[joint].conjugate();
    std::string turns;
    for (const Quat& rotation : pose.rotations) put_all(turns, rotation_vector(rotation));
    const std::string hands =
        options.fingers ? hand_row(body, take, frame * clock.step) : zeros(std::size_t{3} * kFingerJoints);
    put_all(rows["trans"], Vec3(y_up_to_z_up() * pose.root - pelvis));
    rows["poses"].append(turns).append(zeros(options.smplx ? kFaceNumbers : 0)).append(hands);
    rows["root_orient"].append(turns, 0, sizeof(Vec3));
    rows["pose_body"].append(turns, sizeof(Vec3));
    if (options.smplx) rows["pose_hand"] += hands;
  }
  NpyFiles files;
  const auto frames = static_cast<std::size_t>(clock.frames);
  if (options.smplx) {
    rows["pose_jaw"] = zeros(3 * frames);
    rows["pose_eye"] = zeros(6 * frames);
    files["surface_model_type"] = npy_file("<U5", "()", numpy_text("smplx", 5));
    std::string offset;
    put_all(offset, pelvis);
    files["pelvis_offset"] = npy_file("<f4", "(3,)", offset);
  } else {
    rows["dmpls"] = zeros(kTissueNumbers * frames);
  }
  for (const auto& [key, data] : rows)
    files[key] = npy_file("<f4", fmt::format("({}, {})", frames, data.size() / sizeof(float) / frames), data);
  files["betas"] = npy_file("<f4", fmt::format("({},)", kShapeNumbers), zeros(kShapeNumbers));
  files["gender"] = npy_file("<U7", "()", numpy_text("neutral", 7));
  std::string rate;
  put(rate, double{options.fps});
  files["mocap_framerate"] = files["mocap_frame_rate"] = npy_file("<f8", "()", rate);
  add_npz_skeleton(files);
  return encode_npz_archive(files);
}

}  // namespace understudy

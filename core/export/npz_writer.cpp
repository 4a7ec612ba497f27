#include "core/export/npz_writer.h"

#include <fmt/core.h>

#include "core/export/bake.h"
#include "core/io/bytes.h"

namespace understudy {
namespace {

constexpr std::size_t kHandNumbers = 90;  // SMPL-H's 30 finger joints.
constexpr std::size_t kBodyNumbers = std::size_t{3} * (kJointCount - 1);
constexpr std::size_t kShapeNumbers = 16;
constexpr std::size_t kTissueNumbers = 8;
constexpr std::size_t kNameLetters = 16;

/// A ZIP archive of uncompressed .npy files.
class NpzArchive {
 public:
  /// `type` and `shape` are spelt as NumPy spells them.
  void add(std::string_view key, std::string_view type, std::string_view shape, std::string_view data) {
    std::string file = "\x93NUMPY\x01";
    file.append(3, '\0');
    file += fmt::format("{{'descr': '{}', 'fortran_order': False, 'shape': {}, }} ", type, shape);
    pad_to(file, 64, ' ');
    file.back() = '\n';
    const auto header_size = static_cast<std::uint16_t>(file.size() - 10);
    std::memcpy(&file[8], &header_size, sizeof header_size);
    file += data;

    const std::string name = fmt::format("{}.npy", key);
    constexpr std::uint16_t kZipVersion = 20;
    constexpr std::uint16_t kNone = 0;
    constexpr std::uint16_t kEarliestDate = 0x21;
    std::string common;
    put(common, kZipVersion, kNone, kNone, kNone, kEarliestDate, checksum(file), size32(file.size()),
        size32(file.size()), static_cast<std::uint16_t>(name.size()), kNone);
    directory_ += "PK\x01\x02";
    put(directory_, kZipVersion);
    directory_ += common;
    put(directory_, kNone, kNone, kNone, std::uint32_t{0}, size32(bytes_.size()));
    directory_ += name;
    bytes_ += "PK\x03\x04" + common + name;
    bytes_ += file;
    ++count_;
  }

  std::string finish() {
    const std::uint32_t start = size32(bytes_.size());
    bytes_ += directory_ + "PK\x05\x06";
    put(bytes_, std::uint32_t{0}, count_, count_, size32(directory_.size()), start, std::uint16_t{0});
    return std::move(bytes_);
  }

 private:
  std::string bytes_;
  std::string directory_;
  std::uint16_t count_ = 0;
};

std::string numpy_text(std::string_view ascii, std::size_t letters) {
  std::string wide;
  for (const char letter : ascii) put(wide, static_cast<char32_t>(letter));
  wide.resize(4 * letters);
  return wide;
}

void add_npz_skeleton(NpzArchive& archive) {
  std::string names;
  std::string parents;
  std::string offsets;
  for (int joint = 0; joint < kJointCount; ++joint) {
    names += numpy_text(joint_name(joint), kNameLetters);
    put(parents, kParent[joint]);
    put_all(offsets, joint_offset(joint));
  }
  archive.add("joint_names", fmt::format("<U{}", kNameLetters), fmt::format("({},)", kJointCount), names);
  archive.add("joint_parents", "<i4", fmt::format("({},)", kJointCount), parents);
  archive.add("joint_offsets", "<f4", fmt::format("({}, 3)", kJointCount), offsets);
}

}  // namespace

std::string encode_npz(const Motion& motion, float fps, const Progress& progress) {
  const int frames = frames_at(motion, fps);
  std::string poses;
  std::string roots;
  std::string bodies;
  std::string places;
  for (int frame = 0; frame < frames; ++frame) {
    if (frame % 256 == 0) report_progress(progress, static_cast<float>(frame) / frames);
    // SMPL's template stays Y up, so only the root turns.
    Pose pose = sample(motion, frame / static_cast<double>(fps));
    pose.rotations[kPelvis] = y_up_to_z_up() * pose.rotations[kPelvis];
    put_all(places, Vec3(y_up_to_z_up() * pose.root));
    for (int joint = 0; joint < kJointCount; ++joint) {
      const Vec3 turn = rotation_vector(pose.rotations[joint]);
      put_all(poses, turn);
      put_all(joint == kPelvis ? roots : bodies, turn);
    }
    poses.append(4 * kHandNumbers, '\0');
  }
  NpzArchive archive;
  const auto add_rows = [&](std::string_view key, std::size_t columns, std::string_view data) {
    archive.add(key, "<f4", fmt::format("({}, {})", frames, columns), data);
  };
  add_rows("poses", 3 + kBodyNumbers + kHandNumbers, poses);
  add_rows("trans", 3, places);
  add_rows("root_orient", 3, roots);
  add_rows("pose_body", kBodyNumbers, bodies);
  add_rows("dmpls", kTissueNumbers, std::string(4 * kTissueNumbers * frames, '\0'));
  archive.add("betas", "<f4", fmt::format("({},)", kShapeNumbers), std::string(4 * kShapeNumbers, '\0'));
  archive.add("gender", "<U7", "()", numpy_text("neutral", 7));
  std::string rate;
  put(rate, double{fps});
  archive.add("mocap_framerate", "<f8", "()", rate);
  archive.add("mocap_frame_rate", "<f8", "()", rate);
  add_npz_skeleton(archive);
  return archive.finish();
}

}  // namespace understudy

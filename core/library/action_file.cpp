#include "core/library/action_file.h"

#include <fstream>

#include "core/base/error.h"
#include "core/io/files.h"

namespace understudy {
namespace {

constexpr std::string_view kActionMagic = "UNDRACTN";
constexpr std::uint32_t kActionVersion = 1;

}  // namespace

std::string encode_action(const TaughtAction& action, const Motion& motion) {
  std::string bytes(kActionMagic);
  const auto put = [&bytes](const auto* values, std::size_t count) {
    bytes.append(reinterpret_cast<const char*>(values), count * sizeof *values);
  };
  const auto put_count = [&put](auto count) {
    const auto word = static_cast<std::uint32_t>(count);
    put(&word, 1);
  };
  put_count(kActionVersion);
  put_count(action.kind);
  put_count(action.part);
  put_count(action.names.size());
  for (std::size_t i = 0; i < action.names.size(); ++i) {
    put_count(action.names[i].size());
    bytes += action.names[i];
    put_count(action.meanings[i].size());
    put(action.meanings[i].data(), action.meanings[i].size());
  }
  put(&motion.fps, 1);
  put_count(motion.frames());
  for (const Pose& pose : motion.poses) {
    put(pose.root.data(), 3);
    for (const Quat& rotation : pose.rotations) put(rotation.coeffs().data(), 4);
  }
  return bytes;
}

TaughtAction read_action(const std::filesystem::path& file, Motion* motion) {
  std::ifstream in(file, std::ios::binary);
  const auto require = [&](bool sound) {
    if (!sound || !in) throw InputError(shown(file) + ": the taught action is damaged or cannot be read");
  };
  const auto get = [&](auto* values, std::size_t count) {
    in.read(reinterpret_cast<char*>(values), static_cast<std::streamsize>(count * sizeof *values));
  };
  const auto get_count = [&](auto most) {
    std::uint32_t count = 0;
    get(&count, 1);
    require(count <= static_cast<std::uint32_t>(most));
    return count;
  };
  std::string magic(kActionMagic.size(), ' ');
  get(magic.data(), magic.size());
  require(magic == kActionMagic);
  if (get_count(~0U) != kActionVersion) throw InputError(shown(file) + ": the taught action needs a newer version");
  TaughtAction action;
  action.file = file;
  action.kind = static_cast<ActionKind>(get_count(ActionKind::Hold));
  action.part = static_cast<ActionPart>(get_count(ActionPart::Head));
  action.names.resize(get_count(kMostNames));
  for (std::string& name : action.names) {
    name.resize(get_count(kLongestActionName));
    get(name.data(), name.size());
    Row& meaning = action.meanings.emplace_back(get_count(kSentenceWidth));
    get(meaning.data(), meaning.size());
    require(meaning.allFinite());
  }
  require(!action.names.empty());
  if (motion == nullptr) return action;
  constexpr float kFastest = 120;  // Frames a second.
  get(&motion->fps, 1);
  require(motion->fps >= 1 && motion->fps <= kFastest);
  motion->poses.resize(get_count(kLongestTaught * motion->fps + 1));
  for (Pose& pose : motion->poses) {
    get(pose.root.data(), 3);
    for (Quat& rotation : pose.rotations) {
      get(rotation.coeffs().data(), 4);
      require(std::abs(rotation.norm() - 1) < 0.01F);
    }
    require(pose.root.allFinite());
  }
  require(!motion->poses.empty());
  return action;
}

}  // namespace understudy

#include "core/acting/teach.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "core/acting/line.h"
#include "core/acting/traits.h"
#include "core/base/error.h"
#include "core/io/files.h"
#include "core/language/stems.h"

namespace understudy {
namespace {

Row meaning_of(const Vocabulary& vocabulary, const std::string& name) {
  return vocabulary.model() != nullptr ? vocabulary.model()->meaning(spaced_out(name_words(name))) : Row();
}

}  // namespace

bool teach(Library& library, const Vocabulary& vocabulary, const Motion& clip, const std::vector<std::string>& names) {
  if (clip.seconds() > kLongestTaught)
    throw InputError(fmt::format("it lasts {:.0f} s, and an action may last {:g} s; teach a part of it", clip.seconds(),
                                 kLongestTaught));
  if (clip.poses.empty()) throw InputError("it has no frames");
  Motion motion = resampled(clip, kPlanFps);
  constexpr int kShortest = 4;  // Frames. A single pose is held.
  const bool is_pose = motion.frames() < kShortest;
  motion.poses.resize(std::max(motion.frames(), kShortest), Pose(motion.poses.back()));
  const Pose first = motion.poses.front();
  for (Pose& pose : motion.poses)
    pose = moved(moved(pose, 0, -at_height(on_floor(first.root), 0)), -heading_of(first), Vec3::Zero());

  TaughtAction action{names, {}};
  for (const std::string& name : names) {
    action.meanings.push_back(meaning_of(vocabulary, name));
  }
  const Traits traits = traits_of(motion);
  const Matrix features = features_of(motion);
  const auto moving = [&](const Row& frame) { return velocity_of(frame).norm() > traits.velocity.norm() / 2; };
  constexpr float kGaitPace = 0.4F;  // m/s.
  if (traits.velocity.norm() > kGaitPace && moving(features.row(1)) && moving(features.bottomRows(1))) {
    action.kind = ActionKind::Loop;
  } else if (is_pose || is_low(motion.poses.back())) {
    action.kind = ActionKind::Hold;
  }
  const bool legs_idle = !traits.travels() && !traits.jumps() && traits.lift < 0.12F && traits.dip < 0.1F &&
                         std::abs(traits.turn) < 1 && !is_low(first);
  if (legs_idle) {
    const ActionPart arm = traits.hand == kLeftWrist ? ActionPart::Left : ActionPart::Right;
    action.part = traits.reach < 0.12F                       ? ActionPart::Head
                  : traits.other_reach < 0.3F * traits.reach ? arm
                                                             : ActionPart::Arms;
  }
  return library.add(std::move(action), motion);
}

std::string name_from_file(const std::filesystem::path& file) {
  std::string name;
  for (const unsigned char c : file.stem().string()) {
    if (std::isupper(c) != 0 && !name.empty() && std::islower(static_cast<unsigned char>(name.back())) != 0)
      name += ' ';
    name += c == '_' || c == '-' || c == '.' ? ' ' : static_cast<char>(c);
  }
  return std::string(trimmed(name));
}

FolderTaught teach_folder(Library& library, const Vocabulary& vocabulary, const std::filesystem::path& folder,
                          const std::function<Motion(const std::filesystem::path&)>& read, const Progress& progress) {
  namespace fs = std::filesystem;
  std::vector<fs::path> files;
  std::error_code error;
  for (fs::recursive_directory_iterator at(folder, fs::directory_options::skip_permission_denied, error), end;
       !error && at != end; at.increment(error)) {
    const FileKind kind = file_kind(at->path());
    std::error_code ignored;
    const bool hidden = at->path().filename().string().starts_with('.');
    if (hidden) at.disable_recursion_pending();
    if (!hidden && !at->is_directory(ignored) && (kind == FileKind::Motion || kind == FileKind::Project))
      files.push_back(at->path());
  }
  if (error) throw InputError(shown(folder) + ": cannot be read: " + error.message());
  if (files.empty()) throw InputError(shown(folder) + ": holds no motion file");
  std::ranges::sort(files);
  FolderTaught result;
  std::set<Words> names;
  for (const fs::path& file : files) {
    if (progress && !progress(static_cast<float>(&file - files.data()) / static_cast<float>(files.size()))) break;
    try {
      const std::string name = name_from_file(file);
      if (names.contains(name_words(name))) throw InputError("another file has the name " + in_quotes(name));
      teach(library, vocabulary, read(file), {name});
      names.insert(name_words(name));
      ++result.taught;
    } catch (const InputError& problem) {
      const std::string cause = problem.what();
      result.skipped.push_back(cause.starts_with(shown(file)) ? cause : shown(file) + ": " + cause);
    }
  }
  return result;
}

void rename_taught(Library& library, const Vocabulary& vocabulary, const std::string& name,
                   const std::string& new_name) {
  library.rename(name, new_name, meaning_of(vocabulary, new_name));
}

}  // namespace understudy

#include "app/outputs.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <list>
#include <set>
#include <sstream>

#include "core/export/report.h"
#include "core/import/import.h"
#include "core/io/files.h"
#include "core/io/project.h"
#include "core/take/edit.h"
#ifdef UNDERSTUDY_HAS_PICTURES
#include "render/pictures.h"
#endif

namespace understudy {
namespace {

namespace fs = std::filesystem;

PictureWriters picture_writers() {
#ifdef UNDERSTUDY_HAS_PICTURES
  return {write_strip, write_video};
#else
  return {};
#endif
}

bool is_on_the_path(const std::string& program) {
  const char* folders = std::getenv("PATH");
  std::istringstream list(folders == nullptr ? "/bin:/usr/bin" : folders);
  for (std::string folder; std::getline(list, folder, ':');) {
    if (::access((fs::path(folder) / program).c_str(), X_OK) == 0) return true;
  }
  return false;
}

fs::path resolved(const fs::path& path) {
  std::error_code ignored;
  return fs::weakly_canonical(fs::absolute(path, ignored), ignored);
}

void check_outputs(const Arguments& arguments) {
  std::vector<fs::path> paths = arguments.outputs;
  for (const fs::path& path : paths) {
    const Format format = format_of(path);
    if ((format == Format::Png || format == Format::Mp4) && !picture_writers().strip) {
      throw InputError(shown(path) + ": this build draws no pictures");
    }
    if (format == Format::Mp4 && !is_on_the_path("ffmpeg")) {
      throw InputError(shown(path) + ": a video needs the program ffmpeg, which is not installed");
    }
  }
  if (!arguments.report.empty()) paths.push_back(arguments.report);
  std::set<fs::path> written;
  for (const fs::path& path : paths) {
    check_writable(path);
    if (!written.insert(resolved(path)).second) throw InputError(shown(path) + ": is given as an output twice");
  }
  for (const fs::path& input :
       {arguments.input, arguments.character, arguments.character_bones, arguments.motion_bones}) {
    if (!input.empty() && written.contains(resolved(input))) {
      throw InputError(shown(input) + ": is both an input and an output; choose another name for the output");
    }
  }
}

BoneNames character_corrections(const Arguments& arguments) {
  return arguments.character_bones.empty() ? BoneNames() : read_bone_names(arguments.character_bones);
}

Cast cast_for(const Arguments& arguments) {
  check_outputs(arguments);
  if (!arguments.character.empty()) return load_cast(arguments.character, character_corrections(arguments));
  const bool skinless = std::ranges::all_of(arguments.outputs, [](const fs::path& path) {
    const Format format = format_of(path);
    return format == Format::Bvh || format == Format::Npz || format == Format::Take;
  });
  return skinless ? bare_default_cast() : Cast();
}

Take edited(Take take, const Arguments& arguments) {
  if (!arguments.from && !arguments.to && !arguments.clip.loop) return take;
  const auto frame_at = [&take](float seconds) { return static_cast<int>(std::lround(seconds * take.motion.fps)); };
  const int first = frame_at(arguments.from.value_or(0));
  const int last = arguments.to ? std::min(frame_at(*arguments.to), take.frames() - 1) : take.frames() - 1;
  if (first > last) throw InputError(fmt::format("--from: the take is only {:.2f} s long", take.motion.seconds()));
  return arguments.clip.loop ? looped(take, first, last) : trimmed(take, first, last);
}

/// A document also remembers the character.
std::string document_of(const Take& take, const Arguments& arguments) {
  Project project;
  project.takes.push_back(at_take_rate(arguments.clip.format.in_place ? in_place(take) : take));
  if (!arguments.character.empty()) project.character = resolved(arguments.character).string();
  project.bones = character_corrections(arguments);
  return encode_project(project);
}

}  // namespace

Outputs::Outputs(const Arguments& arguments) : arguments_(arguments), cast_(cast_for(arguments)) {}

void Outputs::write(Take take, const std::vector<float>& key_misses, const std::vector<std::string>& notices) const {
  const bool whole = !arguments_.from && !arguments_.to;
  take = edited(std::move(take), arguments_);
  std::list<PendingFile> drafts;
  for (const fs::path& path : arguments_.outputs) {
    const PendingFile& draft = drafts.emplace_back(path);
    if (format_of(path) == Format::Take) {
      draft.write(document_of(take, arguments_));
    } else {
      draft_export(take, cast_, draft, arguments_.clip.format, picture_writers());
    }
  }
  if (!arguments_.report.empty()) {
    drafts.emplace_back(arguments_.report)
        .write(encode_report(take, arguments_.clip.format.fps, whole ? key_misses : std::vector<float>(), notices));
  }
  for (PendingFile& draft : drafts) draft.commit();
}

}  // namespace understudy

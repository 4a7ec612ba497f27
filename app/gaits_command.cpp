#include "app/gaits_command.h"

#include <spdlog/spdlog.h>

#include <algorithm>
#include <list>
#include <set>

#include "app/models.h"
#include "app/outputs.h"
#include "app/progress_line.h"
#include "core/gaits/gait_set.h"
#include "core/io/files.h"

namespace understudy {
namespace {

/// The set is made at the rate that it is written at, so that no loop is stretched to fit its frames.
float rate_of_set(const Arguments& arguments) {
  const bool kept = std::ranges::count(arguments.outputs, Format::Take, format_of) > 0;
  return kept || arguments.clip.format.fps < kLowestGaitFps ? kTakeFps : arguments.clip.format.fps;
}

/// "hero.bvh" stands for "hero_idle.bvh" and the rest.
std::filesystem::path file_of_clip(const std::filesystem::path& output, const std::string& clip) {
  return output.parent_path() / (output.stem().string() + "_" + clip + output.extension().string());
}

}  // namespace

bool make_gaits(const Arguments& arguments) {
  const Outputs outputs(arguments);
  const std::shared_ptr<const Models> models = models_for(arguments);
  Repertoire repertoire = models->repertoire();
  const GaitRequest request{arguments.prompt.value_or(""),
                            arguments.walk,
                            arguments.run,
                            outputs.cast().enlargement,
                            rate_of_set(arguments),
                            static_cast<std::uint64_t>(arguments.parameters.integer("planner.seed"))};
  const GaitSet set = [&] {
    ProgressLine line("making the set", arguments.quiet);
    return gait_set(request, repertoire, std::ref(line));
  }();

  std::vector<std::string> notices = outputs.cast().notices;
  notices.insert(notices.end(), set.notices.begin(), set.notices.end());
  std::list<PendingFile> drafts;
  std::set<std::filesystem::path> sheets;
  for (const std::filesystem::path& output : arguments.outputs) {
    const bool together = holds_scene(format_of(output)) || format_of(output) == Format::Take;
    const std::size_t each = together ? set.takes.size() : 1;
    for (std::size_t first = 0; first < set.takes.size(); first += each) {
      const PendingFile& file = drafts.emplace_back(together ? output : file_of_clip(output, set.takes[first].name));
      const auto lost = outputs.draft(std::span(set.takes).subspan(first, each), file, arguments.clip.format);
      if (first == 0) notices.insert(notices.end(), lost.begin(), lost.end());
    }
    sheets.insert(arguments.report.empty() ? sheet_beside(output) : arguments.report);
  }
  for (const std::filesystem::path& sheet : sheets) drafts.emplace_back(sheet).write(set.sheet);
  for (PendingFile& file : drafts) file.commit();
  for (const std::string& notice : notices) spdlog::warn("{}", notice);
  for (const PendingFile& file : drafts) spdlog::info("wrote {}", shown(file.destination()));
  return !arguments.strict || notices.empty();
}

}  // namespace understudy

#include "app/teaching.h"

#include <spdlog/spdlog.h>

#include "app/models.h"
#include "app/progress_line.h"
#include "core/acting/catalogue.h"
#include "core/acting/teach.h"
#include "core/director/sentence.h"
#include "core/import/import.h"
#include "core/io/files.h"

namespace understudy {
namespace {

Motion part_of(Motion motion, const Arguments& arguments) {
  const auto frame_at = [&motion](float seconds) { return std::lround(seconds * motion.fps); };
  const long first = frame_at(arguments.from.value_or(0));
  if (first >= motion.frames())
    throw InputError(fmt::format("--from: the motion is only {:.2f} s long", motion.seconds()));
  if (arguments.to) motion.poses.resize(std::min<long>(frame_at(*arguments.to) + 1, motion.frames()));
  motion.poses.erase(motion.poses.begin(), motion.poses.begin() + first);
  return motion;
}

}  // namespace

bool teach_motions(const Arguments& arguments) {
  const std::shared_ptr<const Models> models = models_for(arguments);
  const Vocabulary& vocabulary = models->planner.vocabulary();
  const ImportOptions options = import_options(arguments);
  const auto read = [&](const std::filesystem::path& file) {
    Imported imported = import_motion(file, options);
    if (!options.actor.empty() || !imported.take.others.empty())
      imported.take = featuring(std::move(imported.take), options.actor, true, imported.notices);
    for (const std::string& notice : imported.notices) spdlog::warn("{}", notice);
    if (imported.animations.size() > 1 && arguments.animation.empty())
      spdlog::warn("{} has {} animations, and {} was read; --animation chooses another", shown(file),
                   imported.animations.size(), in_quotes(imported.take.name));
    return part_of(std::move(imported.take.motion), arguments);
  };
  std::error_code ignored;
  if (std::filesystem::is_directory(arguments.input, ignored)) {
    if (!arguments.names.empty()) throw InputError("--as names one clip; those in a folder take their files' names");
    const FolderTaught result = [&] {
      ProgressLine line("teaching", arguments.quiet);
      return teach_folder(*models->library, vocabulary, arguments.input, read, std::ref(line));
    }();
    for (const std::string& problem : result.skipped) spdlog::warn("skipped {}", problem);
    spdlog::info("taught {} of {} files", result.taught, result.taught + result.skipped.size());
    return result.skipped.empty();
  }
  const std::vector<std::string> names =
      arguments.names.empty() ? std::vector{name_from_file(arguments.input)} : arguments.names;
  for (const std::string& name : names) check_action_name(name);
  const Motion clip = read(arguments.input);
  try {
    const bool replaced = teach(*models->library, vocabulary, clip, names);
    spdlog::info("taught {}{}", in_quotes(names.front()), replaced ? ", in place of what had that name" : "");
  } catch (const InputError& error) {
    throw InputError(shown(arguments.input) + ": " + error.what());
  }
  return true;
}

std::string action_list(const Arguments& arguments) {
  constexpr std::size_t kNearest = 10;
  const std::shared_ptr<const Models> models = models_for(arguments);
  const std::shared_ptr<const Library::Contents> taught = models->library->contents();
  for (const std::string& problem : taught->problems) spdlog::warn("{}", problem);
  const Vocabulary& vocabulary = models->planner.vocabulary();
  if (arguments.prompt) {
    if (arguments.prompt->size() > kLongestSentence)
      throw InputError(fmt::format("the text is longer than {} bytes", kLongestSentence));
    const PromptReading reading = read_prompt(*arguments.prompt, Matcher(vocabulary, taught->names));
    for (const Phase& phase : reading.phases)
      spdlog::info("{} is read as: {}", in_quotes(phase.typed), describe(phase));
    for (const std::string& notice : reading.notices) spdlog::warn("{}", notice);
  }
  std::string text;
  for (const Listed& action : arguments.prompt ? actions_near(*arguments.prompt, kNearest, vocabulary, *taught)
                                               : all_actions(vocabulary, *taught)) {
    text += action.text + '\t' + remarks_on(action) + '\n';
  }
  return text;
}

}  // namespace understudy

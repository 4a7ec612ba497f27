#include "app/commands.h"

#include <spdlog/spdlog.h>
#include <spdlog/stopwatch.h>
#include <unistd.h>

#include <algorithm>

#include "app/models.h"
#include "app/outputs.h"
#include "core/base/words.h"
#include "core/director/perform.h"
#include "core/director/track.h"
#include "core/import/import.h"
#include "core/io/files.h"
#include "core/refine/refine.h"
#include "core/scenefile/scene_file.h"

namespace understudy {
namespace {

constexpr float kNoticeableMiss = 0.1F;  // Metres.

/// A take and what is to be said about it, which waits until it is certain that no error will be the last word.
struct Result {
  Take take;
  std::vector<std::string> notices;
  std::vector<float> key_misses;
};

/// Shows a percentage on a terminal, and wipes it when the job ends.
class ProgressLine {
 public:
  explicit ProgressLine(bool quiet) : shown_(!quiet && ::isatty(STDERR_FILENO) != 0) {}
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() {
    if (percent_ >= 0) (void)std::fputs("\r    \r", stderr);
  }

  bool operator()(float share) {
    const int percent = static_cast<int>(100 * share);
    if (shown_ && std::exchange(percent_, percent) != percent) (void)std::fprintf(stderr, "\r%3d%%", percent);
    return true;
  }

 private:
  bool shown_;
  int percent_ = -1;
};

Result from_script(const Arguments& arguments) {
  const Scene scene = arguments.input.empty() ? Scene() : read_scene(arguments.input, arguments.prompt.has_value());
  Result result;
  PerformOptions options;
  options.prompt = arguments.prompt.value_or("");
  options.seconds = arguments.seconds.value_or(options.seconds);
  options.physics = arguments.physics;
  options.on_notice = [&result](const std::string& notice) { result.notices.push_back(notice); };
  const std::shared_ptr<const Models> models = models_for(arguments);
  if (arguments.command == Command::Perform) {
    result.take = perform(models, scene, arguments.parameters, options);
    if (!scene.keys.empty() || !scene.path.empty()) {
      result.notices.emplace_back("perform ignores the scene's keys and path; refine follows them");
    }
  } else {
    ProgressLine line(arguments.quiet);
    result.take = refine(models, scene, arguments.parameters, options, std::ref(line));
    result.key_misses = key_misses(result.take);
  }
  for (std::size_t i = 0; i < std::min(result.key_misses.size(), scene.keys.size()); ++i) {
    if (result.key_misses[i] < kNoticeableMiss) continue;
    result.notices.push_back(fmt::format("the key on {} at {:g} s is missed by {:.2f} m",
                                         joint_name(scene.keys[i].joint), scene.keys[i].at, result.key_misses[i]));
  }
  if (result.take.name.empty()) {
    result.take.name = arguments.input.empty() ? options.prompt : arguments.input.stem().string();
  }
  return result;
}

Result from_motion(const Arguments& arguments) {
  ImportOptions options{arguments.animation, {}};
  if (!arguments.motion_bones.empty()) options.bones = read_bone_names(arguments.motion_bones);
  Imported imported = import_motion(arguments.input, options);
  Result result{std::move(imported.take), {}, {}};
  if (imported.animations.size() > 1 && arguments.animation.empty()) {
    std::string names;
    for (const std::string& name : imported.animations) names += (names.empty() ? "" : ", ") + in_quotes(name);
    result.notices.push_back(fmt::format("{} has {} animations, and {} was read; --animation chooses from {}",
                                         shown(arguments.input), imported.animations.size(),
                                         in_quotes(result.take.name), names));
  }
  if (arguments.command == Command::Track && arguments.physics) {
    ProgressLine line(arguments.quiet);
    const std::string name = result.take.name;
    result.take = track(*models_for(arguments), result.take.motion, arguments.parameters, std::ref(line));
    result.take.name = name;
  }
  return result;
}

/// Returns whether every step was done.
bool log_steps(const Take& take, const std::vector<std::string>& notices) {
  bool done = true;
  for (const Segment& segment : take.segments) {
    const float end = static_cast<float>(segment.last) / take.motion.fps;
    spdlog::debug("{} ended at {:.2f} s", in_quotes(describe(segment.step)), end);
    if (segment.outcome != Segment::Outcome::Failed) continue;
    done = false;
    const auto tells = [&segment](const std::string& notice) {
      return notice.find(segment.reason) != std::string::npos;
    };
    if (std::ranges::none_of(notices, tells)) {
      spdlog::warn("{} failed at {:.2f} s: {}", in_quotes(describe(segment.step)), end, segment.reason);
    }
  }
  return done;
}

}  // namespace

bool make_take(const Arguments& arguments) {
  const spdlog::stopwatch watch;
  const Outputs outputs(arguments);
  const bool scripted = arguments.command == Command::Perform || arguments.command == Command::Refine;
  const Result result = scripted ? from_script(arguments) : from_motion(arguments);
  const double making = watch.elapsed().count();
  outputs.write(result.take, result.key_misses, result.notices);

  for (const std::string& notice : result.notices) spdlog::warn("{}", notice);
  // A converted take may have failed when it was made, which is no failure of the conversion.
  const bool done = arguments.command == Command::Convert || log_steps(result.take, result.notices);
  spdlog::debug("{:.2f} s of motion took {:.3f} s to make and {:.3f} s to write", result.take.motion.seconds(), making,
                watch.elapsed().count() - making);
  for (const std::filesystem::path& path : arguments.outputs) spdlog::info("wrote {}", shown(path));
  return done && (!arguments.strict || result.notices.empty());
}

}  // namespace understudy

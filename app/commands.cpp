#include "app/commands.h"

#include <spdlog/spdlog.h>
#include <spdlog/stopwatch.h>

#include <algorithm>

#include "app/models.h"
#include "app/outputs.h"
#include "app/progress_line.h"
#include "core/base/words.h"
#include "core/director/perform.h"
#include "core/director/track.h"
#include "core/import/import.h"
#include "core/io/files.h"
#include "core/io/text.h"
#include "core/refine/redo.h"
#include "core/refine/refine.h"
#include "core/scene/cast.h"
#include "core/scenefile/scene_file.h"
#include "core/take/edit.h"
#include "core/take/parts.h"

namespace understudy {
namespace {

/// A take and what is to be said about it, which waits until it is certain that no error will be the last word.
struct Result {
  Take take;
  std::vector<std::string> notices;
  std::vector<float> key_misses;
};

/// By the first actor's steps, as no one knows beforehand how long a task will take.
float share_performed(const Take& take) {
  constexpr float kUsualTask = 4;  // Seconds.
  if (take.segments.empty()) return 0;
  const Segment& running = take.segments.back();
  const float spent = static_cast<float>(running.last - running.first) / take.motion.fps;
  const float share = running.step.seconds ? spent / *running.step.seconds : spent / (spent + kUsualTask);
  const std::size_t steps = std::max(take.scene.script.size(), take.segments.size());
  return (static_cast<float>(take.segments.size() - 1) + std::min(share, 1.F)) / static_cast<float>(steps);
}

int chosen_actor(const Arguments& arguments, const Scene& scene) {
  return arguments.clip.format.actor.empty() ? 0 : actor_named(scene, arguments.clip.format.actor);
}

Result from_script(const Arguments& arguments, const Outputs& outputs) {
  const Scene scene = arguments.input.empty() ? Scene() : read_scene(arguments.input, arguments.prompt.has_value());
  outputs.check(scene);
  Result result;
  PerformOptions options;
  options.prompt = arguments.prompt.value_or("");
  options.seconds = arguments.seconds.value_or(options.seconds);
  options.physics = arguments.physics;
  options.on_notice = [&result](const std::string& notice) { result.notices.push_back(notice); };
  const std::shared_ptr<const Models> models = models_for(arguments);
  result.notices = models->library->contents()->problems;
  if (arguments.command == Command::Perform) {
    ProgressLine line("performing", arguments.quiet);
    options.on_frame = [&line](const Take& take) { line(share_performed(take)); };
    result.take = perform(models, scene, arguments.parameters, options);
    const bool posed = std::ranges::any_of(scene.poses, [](const PoseKey& key) { return key.at + key.hold > 0; });
    if (posed || !scene.keys.empty() || !scene.path.empty()) {
      result.notices.emplace_back("perform ignores the scene's keys and path; refine follows them");
    }
  } else {
    ProgressLine line("refining", arguments.quiet);
    result.take = refine(models, scene, arguments.parameters, options, std::ref(line));
    result.key_misses = key_misses(result.take);
    std::ranges::move(missed_directions(result.take), std::back_inserter(result.notices));
  }
  if (result.take.name.empty()) {
    result.take.name = arguments.input.empty() ? options.prompt : arguments.input.stem().string();
  }
  return result;
}

Result from_motion(const Arguments& arguments) {
  Imported imported = import_motion(arguments.input, import_options(arguments));
  Result result{std::move(imported.take), std::move(imported.notices), {}};
  if (imported.animations.size() > 1 && arguments.animation.empty() && !arguments.clip.all) {
    std::string names;
    for (const std::string& name : imported.animations) names += (names.empty() ? "" : ", ") + in_quotes(name);
    result.notices.push_back(fmt::format("{} has {} animations, and {} was read; --animation chooses from {}",
                                         shown(arguments.input), imported.animations.size(),
                                         in_quotes(result.take.name), names));
  }
  if (arguments.command == Command::Track && arguments.physics) {
    ProgressLine line("tracking", arguments.quiet);
    const std::string name = result.take.name;
    const int actor = chosen_actor(arguments, result.take.scene);
    Billing billing = billing_of(result.take.scene, actor);
    if (!result.take.others.empty() && arguments.clip.format.actor.empty())
      result.notices.push_back("only " + in_quotes(billing.name) + " was tracked; --actor chooses another");
    result.take = track(*models_for(arguments), motion_of(result.take, actor), arguments.parameters, std::ref(line),
                        &result.notices);
    result.take.name = name;
    result.take.scene.billing = std::move(billing);
  }
  return result;
}

Result from_redo(const Arguments& arguments, const Outputs& outputs) {
  if (!arguments.from && !arguments.to) throw InputError("redo needs a range: give --from, --to or both");
  Result result = from_motion(arguments);
  Take take = at_take_rate(std::move(result.take));
  outputs.check(take.scene);
  const int actor = chosen_actor(arguments, take.scene);
  swap_with_first(take, actor);
  const auto frame_at = [](float seconds) { return static_cast<int>(std::lround(seconds * kTakeFps)); };
  const int end = take.frames() - 1;
  const int first = frame_at(arguments.from.value_or(0));
  if (first > end) throw InputError(fmt::format("--from: the take is only {:.2f} s long", take.motion.seconds()));
  const int last = arguments.to ? std::min(frame_at(*arguments.to), end) : end;

  const std::shared_ptr<const Models> models = models_for(arguments);
  std::ranges::copy(models->library->contents()->problems, std::back_inserter(result.notices));
  RangeChange change{arguments.prompt, arguments.seconds, {}, models.get()};
  const int own_seed = take.parameters.integer("planner.seed");
  for (const std::string& assignment : arguments.assignments) {
    take.parameters.assign(assignment);
    if (assignment.starts_with("planner.seed")) change.seed = take.parameters.integer("planner.seed");
  }
  take.parameters.set("planner.seed", own_seed);  // The new one is the range's alone.
  const Cut cut = cut_for_range(take, first, last, change, result.notices);
  ProgressLine line("redoing", arguments.quiet);
  Redo::Result redone = Redo{models, arguments.physics, std::ref(line)}.run(take, cut);
  spdlog::debug("{:.2f} s were simulated", static_cast<float>(redone.simulated) / kTakeFps);
  result.take = std::move(redone.take);
  swap_with_first(result.take, actor);
  std::ranges::move(redone.notices, std::back_inserter(result.notices));
  return result;
}

/// Returns whether every step was done.
bool log_steps(const Take& take, const std::vector<std::string>& notices) {
  bool done = true;
  for (int actor = 0; actor < cast_size(take.scene); ++actor) {
    const std::string who = take.others.empty() ? "" : one_line(actor_name(take.scene, actor)) + ": ";
    for (const Segment& segment : segments_of(take, actor)) {
      const float end = static_cast<float>(segment.last) / take.motion.fps;
      spdlog::debug("{}{} ended at {:.2f} s", who, in_quotes(describe(segment.step)), end);
      if (segment.outcome != Segment::Outcome::Failed) continue;
      done = false;
      const auto tells = [&segment](const std::string& notice) {
        return notice.find(segment.reason) != std::string::npos;
      };
      if (std::ranges::none_of(notices, tells))
        spdlog::warn("{}{} failed at {:.2f} s: {}", who, in_quotes(describe(segment.step)), end, segment.reason);
    }
  }
  return done;
}

}  // namespace

bool make_take(const Arguments& arguments) {
  const spdlog::stopwatch watch;
  const bool redoing = arguments.command == Command::Redo;
  Arguments for_outputs = arguments;
  if (redoing) for_outputs.from = for_outputs.to = std::nullopt;  // They say what to perform again, not what to write.
  const Outputs outputs(for_outputs);
  const bool scripted = arguments.command == Command::Perform || arguments.command == Command::Refine;
  const Result result = scripted  ? from_script(arguments, outputs)
                        : redoing ? from_redo(arguments, outputs)
                                  : from_motion(arguments);
  const double making = watch.elapsed().count();
  const std::vector<std::string> of_outputs = outputs.write(result.take, result.key_misses, result.notices);

  for (const std::string& notice : result.notices) spdlog::warn("{}", notice);
  // A converted take may have failed when it was made, which is no failure of the conversion.
  const bool done = arguments.command == Command::Convert || log_steps(result.take, result.notices);
  spdlog::debug("{:.2f} s of motion took {:.3f} s to make and {:.3f} s to write", result.take.motion.seconds(), making,
                watch.elapsed().count() - making);
  for (const std::filesystem::path& path : arguments.outputs) spdlog::info("wrote {}", shown(path));
  return done && (!arguments.strict || (result.notices.empty() && of_outputs.empty()));
}

}  // namespace understudy

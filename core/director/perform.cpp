#include "core/director/perform.h"

#include <algorithm>
#include <utility>

#include "core/director/models.h"
#include "core/director/sentence.h"
#include "core/language/prompt_facts.h"
#include "core/take/posing.h"

namespace understudy {

namespace {

/// The scene with the prompt's steps after its script, a length for every act, and the seat that an empty room lacks.
Scene staged(Scene scene, const PerformOptions& options, Repertoire& repertoire, std::vector<std::string>& notices) {
  const Pose opening = opening_pose(scene);
  std::vector<PlacedProp> props;
  props.reserve(scene.props.size());
  for (const Prop& prop : scene.props) props.push_back({prop, placement(prop)});
  const auto situation = [&] { return Situation{props, on_floor(opening.root), heading_of(opening)}; };
  const auto furnish = [&](const std::string& sentence) {
    const std::optional<Prop> seat = seat_for(sentence, situation(), repertoire.matcher(), notices);
    if (seat) props.push_back({scene.props.emplace_back(*seat), placement(*seat)});
    return seat.has_value();
  };
  const auto direct = [&](const std::string& sentence, float seconds) {
    Directions directions = directions_in(sentence, situation(), repertoire.matcher(), seconds, &repertoire);
    std::ranges::move(directions.steps, std::back_inserter(scene.script));
    std::ranges::move(directions.notices, std::back_inserter(notices));
  };
  for (Step& step : std::exchange(scene.script, {})) {
    if (step.verb == Verb::Act && !step.seconds) step.seconds = options.seconds;
    if (step.verb != Verb::Act || !missing_seat(step.prompt, props, repertoire.matcher()) || !furnish(step.prompt)) {
      scene.script.push_back(std::move(step));
      continue;
    }
    direct(step.prompt, *step.seconds);
    if (!scene.script.back().seconds) scene.script.back().seconds = step.seconds;
  }
  if (options.prompt.empty()) return scene;
  furnish(options.prompt);
  direct(options.prompt, options.seconds);
  return scene;
}

}  // namespace

Take perform(const std::shared_ptr<const Models>& models, const Scene& scene, const Parameters& parameters,
             const PerformOptions& options) {
  constexpr int kRestFrames = static_cast<int>(kTakeFps);
  constexpr int kLongestTask = 600 * kRestFrames;
  Take take;
  Repertoire repertoire = models->repertoire();
  repertoire.timing_seed = parameters.integer("planner.seed");
  std::vector<std::string> notices;
  take.scene = staged(scene, options, repertoire, notices);
  if (options.on_notice) std::ranges::for_each(notices, options.on_notice);
  take.parameters = parameters;
  Stage stage(models, take.scene, parameters, options.physics);
  const auto record = [&] {
    append(take, stage.step());
    for (const std::string& notice : stage.take_notices()) {
      if (options.on_notice) options.on_notice(notice);
    }
  };
  for (record(); stage.busy(); record()) {
    Segment& running = take.segments.back();
    if (running.step.seconds || running.last - running.first < kLongestTask) continue;
    running.outcome = Segment::Outcome::Failed;
    running.reason = "it was not done after ten minutes";
    return take;
  }
  if (take.segments.empty() || take.segments.back().step.verb != Verb::Act) {
    for (int frame = 0; frame < kRestFrames; ++frame) record();
  }
  return take;
}

}  // namespace understudy

#include "core/director/perform.h"

#include "core/director/models.h"
#include "core/director/sentence.h"
#include "core/take/posing.h"

namespace understudy {

std::vector<Step> script_of(const Scene& scene, const PerformOptions& options, Repertoire* repertoire) {
  std::vector<Step> script = scene.script;
  if (!options.prompt.empty()) {
    std::vector<PlacedProp> props;
    props.reserve(scene.props.size());
    for (const Prop& prop : scene.props) props.push_back({prop, placement(prop)});
    for (Step& step :
         parse_sentence(options.prompt, props, on_floor(opening_pose(scene).root), options.seconds, repertoire))
      script.push_back(std::move(step));
  }
  for (Step& step : script) {
    if (step.verb == Verb::Act && !step.seconds) step.seconds = options.seconds;
  }
  return script;
}

Take perform(const std::shared_ptr<const Models>& models, const Scene& scene, const Parameters& parameters,
             const PerformOptions& options) {
  constexpr int kRestFrames = static_cast<int>(kTakeFps);
  constexpr int kLongestTask = 600 * kRestFrames;
  Take take;
  take.scene = scene;
  Repertoire repertoire = models->repertoire();
  repertoire.timing_seed = parameters.integer("planner.seed");
  take.scene.script = script_of(scene, options, &repertoire);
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

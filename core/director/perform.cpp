#include "core/director/perform.h"

#include <algorithm>
#include <utility>

#include "core/base/error.h"
#include "core/director/models.h"
#include "core/director/opening.h"
#include "core/director/sentence.h"
#include "core/language/cue_names.h"
#include "core/language/prompt_facts.h"
#include "core/scene/cast.h"

namespace understudy {

namespace {

/// The scene with the prompt's steps after its script, a length for every act, and the seat that an empty room lacks.
Scene staged(Scene scene, const PerformOptions& options, Repertoire& repertoire, std::vector<std::string>& notices) {
  std::vector<PlacedProp> props;
  props.reserve(scene.props.size());
  for (const Prop& prop : scene.props) props.push_back({prop, placement(prop)});
  std::deque<std::vector<PlacedProp>> rooms;
  const auto situation = [&] { return opening_situation(scene, rooms); };
  const auto furnish = [&](const std::string& sentence) {
    const std::optional<Prop> seat = seat_for(sentence, situation(), repertoire.matcher(), notices);
    if (seat) props.push_back({scene.props.emplace_back(*seat), placement(*seat)});
    return seat.has_value();
  };
  const auto direct = [&](const std::string& sentence, float seconds) {
    Directions directions = directions_in(sentence, situation(), repertoire.matcher(), seconds, &repertoire);
    const std::vector<Role> roles = roles_of(scene);
    std::ranges::move(with_fresh_cues(directions.steps, roles), std::back_inserter(scene.script));
    for (Role& role : scene.others)
      std::ranges::move(with_fresh_cues(directions.others[role.billing.name], roles), std::back_inserter(role.script));
    std::ranges::move(directions.notices, std::back_inserter(notices));
  };
  for (Step& step : std::exchange(scene.script, {})) {
    const auto* act = step.as<deeds::Act>();
    if (act != nullptr && !step.seconds) step.seconds = options.seconds;
    if (act == nullptr || !missing_seat(act->prompt, props, repertoire.matcher()) || !furnish(act->prompt)) {
      scene.script.push_back(std::move(step));
      continue;
    }
    direct(act->prompt, *step.seconds);
    if (!scene.script.back().seconds) scene.script.back().seconds = step.seconds;
  }
  if (options.prompt.empty()) return scene;
  furnish(options.prompt);
  direct(options.prompt, options.seconds);
  if (const std::string trouble = waiting_trouble(scene); !trouble.empty()) throw InputError(trouble);
  return scene;
}

/// Fails the last step if it has no length and has run for too long.
bool fail_overdue(std::vector<Segment>& segments) {
  constexpr int kLongestTask = 600 * static_cast<int>(kTakeFps);
  if (segments.empty()) return false;
  Segment& running = segments.back();
  if (running.step.seconds || running.last - running.first < kLongestTask) return false;
  running.outcome = Segment::Outcome::Failed;
  running.reason = "it was not done after ten minutes";
  return true;
}

}  // namespace

Take perform(const std::shared_ptr<const Models>& models, const Scene& scene, const Parameters& parameters,
             const PerformOptions& options) {
  constexpr int kRestFrames = static_cast<int>(kTakeFps);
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
    if (options.on_frame) options.on_frame(take);
    for (const std::string& notice : stage.take_notices()) {
      if (options.on_notice) options.on_notice(notice);
    }
  };
  for (record(); stage.busy(); record()) {
    bool overdue = fail_overdue(take.segments);
    for (Part& part : take.others) overdue = fail_overdue(part.segments) || overdue;
    if (overdue) return take;
  }
  if (take.segments.empty() || take.segments.back().step.verb() != Verb::Act || !take.others.empty()) {
    for (int frame = 0; frame < kRestFrames; ++frame) record();
  }
  return take;
}

}  // namespace understudy

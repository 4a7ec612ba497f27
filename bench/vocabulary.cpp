// Performs the vocabulary's actions from standing, and counts falls and assist.
//
//   bench_vocabulary [EVERY [KEY=VALUE...]]   every EVERYth action, with these parameters
//   bench_vocabulary trials > assets/hard-actions.txt   for each that the body does not manage alone,
//                                                       the least wire that gets it through, and its title

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <future>
#include <numeric>
#include <thread>

#include "core/base/assets.h"
#include "core/director/models.h"
#include "core/director/perform.h"
#include "core/tasks/acts/trial.h"

namespace understudy {
namespace {

struct Outcome {
  bool fell = false;
  bool assisted = false;
  float drift = 0;  ///< Metres by which an action that is held has wandered off.
  float error = 0;  ///< The worst half second's mean distance of the joints from the plan's, metres.
};

Outcome performed(const std::shared_ptr<const Models>& models, const KnownAction& action,
                  const Parameters& parameters) {
  constexpr float kAround = 1.5F;  // Seconds to get in and out.
  constexpr int kSpan = 15;        // Frames.
  Scene scene;
  Step& step = scene.script.emplace_back(deeds::Act{action.title});
  const float length = models->repertoire().act(action.title, {})->length().value_or(0);
  step.seconds = std::max(length, static_cast<float>(action.frames) / kPlanFps + 1) + kAround;
  const Take take = perform(models, scene, parameters, {});
  Outcome outcome{count_falls(take) > 0};
  outcome.assisted =
      std::ranges::any_of(take.facts, [](const FrameFacts& facts) { return !facts.assist_force.isZero(0); });
  for (auto first = take.facts.begin(); take.facts.end() - first > kSpan; ++first) {
    const auto add = [](float sum, const FrameFacts& facts) { return sum + facts.tracking_error; };
    outcome.error = std::max(outcome.error, std::accumulate(first, first + kSpan, 0.F, add) / kSpan);
  }
  if (action.kind == ActionKind::Hold)
    outcome.drift =
        on_floor(take.motion.poses.back().root - sample(take.motion, take.motion.seconds() - kAround).root).norm();
  return outcome;
}

bool lost(const Outcome& outcome) {
  constexpr float kStrayed = 0.23F;  // Metres.
  return outcome.fell || outcome.error > kStrayed || outcome.drift > 2 * kStrayed;
}

/// A run that is sound with one seed often trips with another, so the worst of several counts.
Outcome worst_try(const std::shared_ptr<const Models>& models, const KnownAction& action) {
  constexpr float kRunning = 1.5F;  // m/s.
  constexpr int kTries = 6;
  const bool runs = action.kind == ActionKind::Loop &&
                    models->repertoire().act(action.title, {})->phases.front().traits.velocity.norm() > kRunning;
  Outcome outcome;
  Parameters parameters;
  parameters.set("tracker.foresight", 0);  // It would choose its own wire.
  for (int seed = 0; seed < (runs ? kTries : 1) && !lost(outcome); ++seed) {
    parameters.set("planner.seed", 10 * seed);
    outcome = performed(models, action, parameters);
  }
  return outcome;
}

/// The least wire that keeps the body to the action or, failing that, the one that keeps it nearest with no fall.
float least_wire_for(const std::shared_ptr<Models>& models, const KnownAction& action) {
  float best = kWireLevels.back();
  float nearest = std::numeric_limits<float>::max();
  for (std::size_t step = 0; step <= kWireLevels.size(); ++step) {
    const float level = step == 0 ? 0 : kWireLevels.at(step - 1);
    models->hard = {{action.title, level}};
    const Outcome outcome = worst_try(models, action);
    if (step == 0 && lost(outcome)) {
      fmt::print(stderr, "{}: {}, {:.2f} m off its plan, drifted {:.2f} m\n", action.title,
                 outcome.fell ? "fell" : "stayed up", outcome.error, outcome.drift);
    }
    if (!lost(outcome)) return level;
    constexpr float kWorthMoreWire = 0.7F;  // Of the error with less.
    if (step > 0 && !outcome.fell && outcome.error < kWorthMoreWire * nearest)
      std::tie(best, nearest) = std::pair(level, outcome.error);
  }
  return best;
}

void run_trials(const std::vector<KnownAction>& actions) {
  std::vector<float> levels(actions.size(), 0);
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    const auto models = std::make_shared<Models>(assets_folder());
    for (std::size_t index = next++; index < actions.size(); index = next++) {
      const KnownAction& action = actions[index];
      if (!action.seated && action.part == ActionPart::Body) levels[index] = least_wire_for(models, action);
    }
  };
  std::vector<std::future<void>> workers(std::max(1U, std::thread::hardware_concurrency()));
  for (std::future<void>& worker : workers) worker = std::async(std::launch::async, work);
  for (std::future<void>& worker : workers) worker.get();
  for (std::size_t index = 0; index < actions.size(); ++index) {
    if (levels[index] > 0) fmt::print("{} {}\n", levels[index], actions[index].title);
  }
}

void run(const std::vector<std::string>& words) {
  const auto models = std::make_shared<Models>(assets_folder());
  if (!words.empty() && words[0] == "trials") return run_trials(models->planner.vocabulary().actions());
  const std::size_t every = words.empty() ? 1 : std::max(1UL, std::stoul(words[0]));
  Parameters parameters;
  parameters.assign("planner.seed=1");  // The trials had other seeds.
  for (std::size_t i = 1; i < words.size(); ++i) parameters.assign(words[i]);
  const std::vector<KnownAction>& actions = models->planner.vocabulary().actions();
  int count = 0;
  int falls = 0;
  int assisted = 0;
  for (std::size_t index = 0; index < actions.size(); index += every) {
    // What needs a seat is not performed from standing.
    if (actions[index].seated) continue;
    const Outcome outcome = performed(models, actions[index], parameters);
    ++count;
    falls += outcome.fell ? 1 : 0;
    assisted += outcome.assisted ? 1 : 0;
    if (outcome.fell) fmt::print("fell: {}\n", actions[index].title);
  }
  fmt::print("{} actions: {} fell, {} had assist\n", count, falls, assisted);
}

}  // namespace
}  // namespace understudy

int main(int argc, char** argv) { understudy::run({argv + 1, argv + argc}); }

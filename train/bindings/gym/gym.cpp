#include "train/bindings/gym/gym.h"

#include <atomic>
#include <future>

#include "train/bindings/gym/library_practice.h"
#include "train/bindings/gym/live_practice.h"

namespace understudy {
namespace {

// Worlds stepped together: enough to batch the policy, few enough to stay in the cache.
constexpr int kGroup = 16;

}  // namespace

void Gym::add_clip_worlds(int count) {
  for (int i = 0; i < count; ++i) practices_.push_back(std::make_unique<LibraryPractice>(clips, clips, random_.next()));
}

void Gym::add_live_worlds(int live, int replaying, const std::string& assets, std::vector<std::string> prompts) {
  planner_ = std::make_unique<Planner>(assets);
  prompts_ = std::move(prompts);
  for (int i = 0; i < live; ++i) {
    practices_.push_back(std::make_unique<LivePractice>(*planner_, prompts_, plans, random_.next()));
  }
  for (int i = 0; i < replaying; ++i) {
    practices_.push_back(std::make_unique<LibraryPractice>(plans, clips, random_.next()));
  }
}

Rollout Gym::roll_out(const Policy& policy, const Action& noise, int frames, int threads) {
  if (clips.stretches.empty()) throw std::invalid_argument("there is no motion to practise");
  clips.reweigh();
  plans.reweigh();
  const int worlds = static_cast<int>(practices_.size());
  const int samples = frames * worlds;
  Rollout out{Eigen::MatrixXf(kObservations, samples + worlds),
              Eigen::VectorXf(samples + worlds),
              Eigen::MatrixXf(kActions, samples),
              Eigen::MatrixXf(kActions, samples),
              Eigen::VectorXf(samples),
              Eigen::VectorXi(samples)};
  const std::uint64_t seed = random_.next();
  std::atomic<int> next = 0;
  const auto work = [&] {
    for (int first = next.fetch_add(kGroup); first < worlds; first = next.fetch_add(kGroup)) {
      roll_group(first, policy, noise, seed + first, out);
    }
  };
  std::vector<std::future<void>> others;
  for (int i = 1; i < threads; ++i) others.push_back(std::async(std::launch::async, work));
  work();
  for (std::future<void>& other : others) other.get();

  for (const auto& practice : practices_) practice->report();
  return out;
}

void Gym::roll_group(int first, const Policy& policy, const Action& noise, std::uint64_t seed, Rollout& out) {
  Random random(Random(seed).next());
  const int worlds = static_cast<int>(practices_.size());
  const int count = std::min(kGroup, worlds - first);
  for (int column = first;; column += worlds) {
    for (int i = 0; i < count; ++i) {
      out.observations.col(column + i) = practices_[first + i]->observe();
      out.forgiveness[column + i] = practices_[first + i]->forgiveness();
    }
    if (column >= out.rewards.size()) return;
    out.means.middleCols(column, count) = act(policy, out.observations.middleCols(column, count));
    for (int i = 0; i < count; ++i) {
      Action action = out.means.col(column + i);
      for (int k = 0; k < kActions; ++k) action[k] += noise[k] * random.normal();
      const Practice::Outcome outcome = practices_[first + i]->step(action);
      out.actions.col(column + i) = action;
      out.rewards[column + i] = outcome.reward;
      out.endings[column + i] = static_cast<int>(outcome.ending);
    }
  }
}

Score Gym::evaluate(const Policy& policy, float assist) const {
  Score score;
  for (const ExerciseLibrary::Stretch& stretch : clips.stretches) {
    if (stretch.first > 0) continue;
    const Exercise& exercise = *stretch.exercise;
    Reference reference{exercise.states, {}};
    World world(policy.anatomy, reference.ahead(0));
    for (const PlacedProp& placed : exercise.props) world.add_prop(placed);
    Tracker tracker;
    tracker.settings.assist = assist;
    const auto frames = static_cast<float>(exercise.states.size());
    float pose_error = 0;
    bool followed = true;
    while (followed && reference.states.size() > 1) {
      const Assist help = tracker.follow(policy, world, reference);
      reference.states = reference.states.subspan(1);
      pose_error += judge(world, reference, help).pose_error / frames;
      score.assist += help.force.norm() / frames;
      followed = tracking_error(world.body(), reference) < 0.5F;
    }
    score.followed.push_back(followed);
    score.success += followed ? 1 : 0;
    score.pose_error += followed ? pose_error : 0;
  }
  const auto count = static_cast<float>(std::max<std::size_t>(1, score.followed.size()));
  return {score.success / count, score.pose_error / std::max(1.F, score.success), score.assist / count, score.followed};
}

}  // namespace understudy

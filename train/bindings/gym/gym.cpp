#include "train/bindings/gym/gym.h"

#include <atomic>
#include <future>

namespace understudy {
namespace {

// Worlds stepped together: enough to batch the policy, few enough to stay in the cache.
constexpr int kGroup = 16;

}  // namespace

Gym::Gym(int worlds, std::uint64_t seed) : random_(seed) {
  for (int i = 0; i < worlds; ++i) {
    auto practice = std::make_unique<ClipPractice>(library, random_.next());
    clip_practices_.push_back(practice.get());
    practices_.push_back(std::move(practice));
  }
}

Rollout Gym::roll_out(const Policy& policy, const Action& noise, int frames, int threads) {
  library.reweigh();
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

  for (ClipPractice* practice : clip_practices_) {
    for (const auto& [stretch, failed] : practice->results) library.record(stretch, failed);
    practice->results.clear();
  }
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
  for (const Exercise& exercise : library.exercises()) {
    Reference reference{exercise.states, {}};
    World world(reference.ahead(0));
    world.set_props(exercise.props);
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

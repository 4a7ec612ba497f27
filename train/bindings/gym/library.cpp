#include "train/bindings/gym/library.h"

#include <algorithm>

namespace understudy {
namespace {

float odds_of(const ExerciseLibrary::Stretch& stretch) {
  return stretch.weight * (0.12F + 3 * stretch.failure * (1.1F - stretch.failure));
}

/// How much more often than walking a stretch is drawn for its leaps and its moments near the floor. Most stretches
/// are tried too seldom for their failures alone to tell.
float demand_of(const Anatomy& anatomy, std::span<const BodyState> states) {
  constexpr float kAthletic = 7;
  constexpr float kLeap = 0.1F;       // Metres under the lowest point.
  constexpr float kLowPelvis = 0.6F;  // Metres.
  constexpr float kLowHead = 1;
  constexpr float kMoving = 0.3F;  // m/s.
  const auto athletic = [&anatomy](const BodyState& state) {
    const bool low = state.pose.root.y() < kLowPelvis || state.world.positions[kHead].y() < kLowHead;
    return (low || anatomy.lowest_point(state.world) > kLeap) && state.centre_velocity.norm() > kMoving;
  };
  return std::ranges::any_of(states, athletic) ? kAthletic : 1;
}

}  // namespace

void ExerciseLibrary::add(Exercise exercise, float weight) {
  constexpr int kStretchFrames = 60;
  constexpr int kShortestEpisode = 15;
  const auto shared = std::make_shared<const Exercise>(std::move(exercise));
  const int starts = shared->onset ? 1 : static_cast<int>(shared->states.size()) - kShortestEpisode;
  for (int first = 0; first < starts; first += kStretchFrames) {
    const int frames = std::min(kStretchFrames, starts - first);
    const auto ahead = std::span(shared->states).subspan(first);
    const bool plain = shared->onset || !shared->props.empty();
    const float demand = plain ? 1 : demand_of(anatomy, ahead.first(frames + kShortestEpisode));
    insert({shared, first, frames, demand * weight * static_cast<float>(frames) / static_cast<float>(starts)});
  }
}

void ExerciseLibrary::insert(Stretch stretch) {
  if (stretches.size() < capacity_) {
    stretches.push_back(std::move(stretch));
    return;
  }
  Stretch& one = stretches[oldest_++ % capacity_];
  Stretch& other = stretches[oldest_++ % capacity_];
  (odds_of(one) < odds_of(other) ? one : other) = std::move(stretch);
}

void ExerciseLibrary::reweigh() {
  cumulative_.resize(stretches.size());
  double sum = 0;
  for (std::size_t i = 0; i < stretches.size(); ++i) cumulative_[i] = sum += odds_of(stretches[i]);
}

int ExerciseLibrary::draw(Random& random) const {
  const auto found = std::ranges::lower_bound(cumulative_, random.uniform() * cumulative_.back());
  return static_cast<int>(found - cumulative_.begin());
}

void ExerciseLibrary::record(int stretch, const Exercise* exercise, bool failed) {
  Stretch& tried = stretches[stretch];
  const float pace = exercise->onset ? 0.5F : 0.25F;  // A plan is tried only a few times.
  if (tried.exercise.get() == exercise) tried.failure += pace * ((failed ? 1.F : 0.F) - tried.failure);
}

}  // namespace understudy

#include "train/bindings/gym/library.h"

#include <algorithm>
#include <stdexcept>

#include "core/tracker/reference.h"

namespace understudy {

void Library::add(const Motion& motion, std::vector<Prop> props, float weight) {
  constexpr int kStretchFrames = 60;
  constexpr int kShortestEpisode = 15;
  exercises_.push_back({states_of(resampled(motion, kTrackerFps)), std::move(props)});
  const int starts = static_cast<int>(exercises_.back().states.size()) - kShortestEpisode;
  for (int first = 0; first < starts; first += kStretchFrames) {
    const int frames = std::min(kStretchFrames, starts - first);
    stretches_.push_back({static_cast<int>(exercises_.size()) - 1, first, frames,
                          weight * static_cast<float>(frames) / static_cast<float>(starts)});
    failures.push_back(0.4F);
  }
}

void Library::reweigh() {
  if (stretches_.empty()) throw std::invalid_argument("there is no motion to practise");
  cumulative_.resize(stretches_.size());
  double sum = 0;
  for (std::size_t i = 0; i < stretches_.size(); ++i) {
    cumulative_[i] = sum += stretches_[i].weight * (0.12F + 3 * failures[i] * (1.1F - failures[i]));
  }
}

Library::Start Library::draw(Random& random) const {
  const auto found = std::ranges::lower_bound(cumulative_, random.uniform() * cumulative_.back());
  const int index = static_cast<int>(found - cumulative_.begin());
  const Stretch& stretch = stretches_[index];
  return {&exercises_[stretch.exercise], stretch.first + random.below(stretch.frames), index};
}

void Library::record(int stretch, bool failed) {
  failures[stretch] += 0.25F * ((failed ? 1.F : 0.F) - failures[stretch]);
}

}  // namespace understudy

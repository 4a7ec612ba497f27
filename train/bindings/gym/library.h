#pragma once

#include <deque>
#include <vector>

#include "core/base/random.h"
#include "core/physics/body_state.h"
#include "core/scene/prop.h"

namespace understudy {

/// A motion to practise, with the fixed props that it rests on.
struct Exercise {
  std::vector<BodyState> states;
  std::vector<Prop> props;
};

/// The exercises, cut into stretches. Those that fail sometimes are drawn most: they have the most to teach.
class Library {
 public:
  struct Start {
    const Exercise* exercise = nullptr;
    int frame = 0;
    int stretch = 0;
  };

  /// `weight` is the whole exercise's share of the draws, before failures count.
  void add(const Motion& motion, std::vector<Prop> props, float weight);
  /// Brings the odds up to date with what has been added and recorded.
  void reweigh();
  [[nodiscard]] Start draw(Random& random) const;
  void record(int stretch, bool failed);

  [[nodiscard]] const std::deque<Exercise>& exercises() const { return exercises_; }
  /// Each stretch's recent rate of failure.
  std::vector<float> failures;

 private:
  struct Stretch {
    int exercise = 0;
    int first = 0;
    int frames = 0;
    float weight = 0;
  };

  std::deque<Exercise> exercises_;
  std::vector<Stretch> stretches_;
  std::vector<double> cumulative_;
};

}  // namespace understudy

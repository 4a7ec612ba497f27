#pragma once

#include <memory>
#include <vector>

#include "core/base/random.h"
#include "train/bindings/gym/exercise.h"

namespace understudy {

/// Exercises, cut into stretches. Those that fail sometimes are drawn most: they have the most to teach.
class ExerciseLibrary {
 public:
  struct Stretch {
    std::shared_ptr<const Exercise> exercise;
    int first = 0;
    int frames = 0;  ///< At which an episode may start.
    float weight = 0;
    float failure = 0.4F;  ///< Its recent rate.
  };

  /// Past `capacity` stretches, a new one takes the place of an old one that is seldom drawn.
  explicit ExerciseLibrary(std::size_t capacity = SIZE_MAX) : capacity_(capacity) {}

  /// `weight` is the whole exercise's share of the draws, before failures count.
  void add(Exercise exercise, float weight);
  /// Brings the odds up to date with what has been added and recorded.
  void reweigh();
  /// The index of a stretch.
  [[nodiscard]] int draw(Random& random) const;
  /// Does nothing if the stretch no longer belongs to that exercise.
  void record(int stretch, const Exercise* exercise, bool failed);

  Anatomy anatomy = adult_anatomy();
  std::vector<Stretch> stretches;

 private:
  void insert(Stretch stretch);

  std::size_t capacity_;
  std::size_t oldest_ = 0;
  std::vector<double> cumulative_;
};

}  // namespace understudy

#pragma once

#include <vector>

#include "core/nn/layers.h"

namespace understudy {

/// The part of the denoiser's conditioning that tells the course of a whole action: from the embedding of its title and
/// the time since it began, a sketch of the frames. train/planner/model/course.py is its twin.
class ActionCourse {
 public:
  explicit ActionCourse(const Weights& weights);

  /// That many rows of features, of which the first kPrefixFrames lead up to the action.
  [[nodiscard]] Matrix sketch(const Row& title, int frames) const;

 private:
  Linear whiten_;
  Linear what_;
  Linear when_;
  Linear mix_;
  Linear out_;
  std::vector<Linear> up_;
  std::vector<Linear> down_;
  Matrix shapes_;
  std::vector<float> turns_;
};

}  // namespace understudy

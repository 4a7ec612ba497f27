#pragma once

#include <filesystem>

#include "core/figure/hands.h"

namespace understudy {

using HandCurls = std::array<float, kFingerCount>;

/// A small perceptron from the pose and motion of the arms to one hand's curls. train/fingers.py trains it.
class CurlNetwork {
 public:
  static constexpr float kSpacing = 0.125F;  ///< Seconds between the three poses that it sees.

  /// Throws InputError if the file is missing or damaged.
  explicit CurlNetwork(const std::filesystem::path& path);

  /// `side` is 0 for the left hand and 1 for the right.
  [[nodiscard]] HandCurls operator()(const Pose& before, const Pose& now, const Pose& after, int side) const;

 private:
  std::vector<std::vector<float>> matrices_;
  std::vector<std::vector<float>> biases_;
};

}  // namespace understudy

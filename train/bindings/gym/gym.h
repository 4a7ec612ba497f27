#pragma once

#include <memory>

#include "train/bindings/gym/practice.h"

namespace understudy {

/// Consecutive frames of many worlds. A sample's column is `frame * worlds + world`.
struct Rollout {
  Eigen::MatrixXf observations;  ///< With one more frame at the end, from which values are bootstrapped.
  Eigen::VectorXf forgiveness;   ///< Likewise.
  Eigen::MatrixXf means;
  Eigen::MatrixXf actions;
  Eigen::VectorXf rewards;
  Eigen::VectorXi endings;  ///< Practice::Ending.
};

struct Score {
  float success = 0;     ///< The share of exercises followed to their end.
  float pose_error = 0;  ///< Over those, metres.
  float assist = 0;      ///< Mean force, N.
  std::vector<bool> followed;
};

class Gym {
 public:
  Gym(int worlds, std::uint64_t seed);

  Library library;

  /// Runs every world for `frames` with Gaussian noise on the actions. The result does not depend on `threads`.
  [[nodiscard]] Rollout roll_out(const Policy& policy, const Action& noise, int frames, int threads);
  /// Follows each exercise from its start, with no noise. It fails when the mean joint error passes 0.5 m.
  [[nodiscard]] Score evaluate(const Policy& policy, float assist) const;

 private:
  void roll_group(int first, const Policy& policy, const Action& noise, std::uint64_t seed, Rollout& out);

  Random random_;
  std::vector<std::unique_ptr<Practice>> practices_;
  std::vector<ClipPractice*> clip_practices_;
};

}  // namespace understudy

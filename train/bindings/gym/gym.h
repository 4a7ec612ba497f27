#pragma once

#include <memory>

#include "core/planner/planner.h"
#include "train/bindings/gym/library.h"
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

inline constexpr std::size_t kKeptPlans = 8001;  ///< Odd, so that those weighed against each other keep changing.

class Gym {
 public:
  explicit Gym(std::uint64_t seed) : random_(seed) {}

  ExerciseLibrary clips;
  ExerciseLibrary plans{kKeptPlans};  ///< Made in the live worlds.

  /// Adds worlds that practise `clips`.
  void add_clip_worlds(int count);
  /// Adds worlds that run the whole loop with the planner in `assets`, and others that practise their plans. Call it
  /// once, before other worlds are added: the slowest worlds should start first.
  void add_live_worlds(int live, int replaying, const std::string& assets, std::vector<std::string> prompts);

  /// Runs every world for `frames` with Gaussian noise on the actions. The result does not depend on `threads`.
  [[nodiscard]] Rollout roll_out(const Policy& policy, const Action& noise, int frames, int threads);
  /// Follows each exercise from its start, with no noise. It fails when the mean joint error passes 0.5 m.
  [[nodiscard]] Score evaluate(const Policy& policy, float assist) const;

 private:
  void roll_group(int first, const Policy& policy, const Action& noise, std::uint64_t seed, Rollout& out);

  Random random_;
  std::unique_ptr<Planner> planner_;
  std::vector<std::string> prompts_;
  std::vector<std::unique_ptr<Practice>> practices_;
};

}  // namespace understudy

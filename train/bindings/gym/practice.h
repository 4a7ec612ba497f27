#pragma once

#include "train/bindings/gym/reward.h"

namespace understudy {

/// One world that runs episode after episode.
class Practice {
 public:
  enum class Ending { None, Lost, OutOfTime };
  struct Outcome {
    float reward = 0;
    Ending ending = Ending::None;
  };

  Practice() = default;
  Practice(const Practice&) = delete;
  Practice& operator=(const Practice&) = delete;
  virtual ~Practice() = default;

  /// Begins an episode if none is running.
  [[nodiscard]] virtual Observation observe() = 0;
  virtual Outcome step(const Action& action) = 0;
  /// What the critic may know and the policy may not: how much of its drift the reference will forgive, 0 to 1.
  [[nodiscard]] virtual float forgiveness() const = 0;
  /// Passes what it has learned on to the libraries. Called while no world is stepping.
  virtual void report() = 0;
};

}  // namespace understudy

#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "core/planner/planner.h"

namespace understudy {

/// A value for each moment of the next plan.
template <typename T>
class Schedule {
 public:
  /// Asks `value_at` now, for each number of seconds from the plan's first frame.
  template <typename Function>
  explicit Schedule(const Function& value_at) {
    values_.reserve(kLast + 1);
    for (int tick = 0; tick <= kLast; ++tick) values_.push_back(value_at(static_cast<float>(tick) / kRate));
  }

  /// Past its end, the last one.
  [[nodiscard]] const T& at(float seconds) const {
    return values_[std::clamp(static_cast<int>(std::lround(seconds * kRate)), 0, kLast)];
  }

 private:
  static constexpr int kRate = 120;  // A second: the frames of a plan fall on these, and so do those of a take.
  static constexpr int kLast = static_cast<int>(kPlanSeconds * kRate);

  std::vector<T> values_;
};

}  // namespace understudy

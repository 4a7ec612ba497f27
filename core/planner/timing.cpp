#include "core/planner/timing.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace understudy {

std::array<float, kTimingWidth> encode_timing(std::optional<float> age, double clock) {
  constexpr std::array<float, kAgeWidth> kAges = {0, 0.5F, 1, 1.5F, 2, 2.5F, 3, 4, 5, 6.5F, 8, 10};
  constexpr float kGain = 1.5F;
  std::array<float, kTimingWidth> timing{};
  if (age) {
    std::size_t below = 0;
    while (below + 2 < kAges.size() && kAges[below + 1] <= *age) ++below;
    const float share = std::clamp((*age - kAges[below]) / (kAges[below + 1] - kAges[below]), 0.F, 1.F);
    timing[below] = kGain * (1 - share);
    timing[below + 1] = kGain * share;
  }
  const double phase = 2 * std::numbers::pi * kPulseHertz * clock;
  timing[kAgeWidth] = kGain * static_cast<float>(std::sin(phase));
  timing[kAgeWidth + 1] = kGain * static_cast<float>(std::cos(phase));
  return timing;
}

std::vector<float> timed(std::vector<float> prompt, std::optional<float> age, double clock) {
  if (prompt.size() >= kTimingWidth) std::ranges::copy(encode_timing(age, clock), prompt.end() - kTimingWidth);
  return prompt;
}

}  // namespace understudy

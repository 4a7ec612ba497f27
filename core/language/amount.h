#pragma once

#include <optional>

#include "core/base/words.h"

namespace understudy {

inline constexpr int kMostRepeats = 1000;  ///< Likewise steps, metres, and full turns.

/// How much of an action is asked for.
struct Amount {
  std::optional<int> times;
  std::optional<int> steps;
  std::optional<float> metres;
  std::optional<float> degrees;
  std::optional<float> seconds;
  bool endless = false;  ///< "Repeatedly", "keep ...".
  bool stay = false;     ///< "And stay there".
  bool capped = false;   ///< A number was past kMostRepeats, or was zero.

  bool operator==(const Amount&) const = default;
};

/// When a step is due, and how fast it travels.
struct Timing {
  std::optional<float> at;    ///< Seconds into the take.
  std::optional<float> pace;  ///< m/s.
};

/// Takes "at 7 seconds", "on frame 240" and "at 12 km/h" out of a clause. The values may be out of any range.
[[nodiscard]] Timing take_timing(Words& words);

/// Takes the amounts out of a clause. The noun of "three steps" and "two squats" stays.
[[nodiscard]] Amount take_amount(Words& words);

}  // namespace understudy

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

/// Takes the amounts out of a clause. The noun of "three steps" and "two squats" stays.
[[nodiscard]] Amount take_amount(Words& words);

}  // namespace understudy

#pragma once

#include <string_view>

namespace understudy {

/// What the fingers do in an action.
enum class HandShape { Free, Fist, Pointing, BothGrip, LeftGrips, RightGrips, Flat };

/// From a step's words.
[[nodiscard]] HandShape hand_use_in(std::string_view words);

}  // namespace understudy

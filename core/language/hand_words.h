#pragma once

#include <string_view>

namespace understudy {

/// What the fingers do in an action.
enum class HandUse { Free, Fist, Pointing, BothGrip, LeftGrips, RightGrips, Flat };

/// From a step's words.
[[nodiscard]] HandUse hand_use_in(std::string_view words);

}  // namespace understudy

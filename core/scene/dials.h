#pragma once

#include <array>
#include <string_view>

namespace understudy {

/// An animator's adjustments to any motion.
enum Dial { kEnergy, kTempo, kWeight, kLean, kStride, kArmSpace, kDialCount };

/// As scene files spell them. The parameters are these after "actor.".
inline constexpr std::array<std::string_view, kDialCount> kDialNames = {"energy", "tempo",  "weight",
                                                                        "lean",   "stride", "arm_space"};

/// Each from -1 to 1. At 0 the motion is left as it is.
using Dials = std::array<float, kDialCount>;

}  // namespace understudy

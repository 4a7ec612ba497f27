#pragma once

#include <array>
#include <optional>
#include <vector>

#include "core/motion/pose.h"

namespace understudy {

struct Take;

inline constexpr int kFingerCount = 5;   ///< On one hand, from the thumb.
inline constexpr int kKnuckleCount = 3;  ///< On one finger.

/// How far each finger is curled, in degrees summed over its first two knuckles: the left hand's, then the right's.
/// An open hand is about 15, and a fist about 190 with a thumb of 95.
using Curls = std::array<float, 2 * kFingerCount>;

/// What the hands do beside following the arms. It is laid over a take, and is not simulated.
struct Hands {
  std::optional<Curls> curls{};     ///< Unset leaves the fingers as they were modelled.
  std::array<float, 2> touching{};  ///< How firmly the left and the right palm lie on a prop, 0 to 1.
  /// Degrees by which each finger points from the hand's line toward the thumb, whose own is unused.
  std::optional<Curls> spreads{};
};

/// From a wrist (0 left, 1 right) to the middle of its palm in the T-pose. Metres.
[[nodiscard]] inline Vec3 palm_offset(int side) { return {side == 0 ? 0.08F : -0.08F, -0.015F, 0}; }

[[nodiscard]] Curls relaxed_curls();

/// Stores imported finger motion in a take: hands for each of its frames, or none.
void keep_fingers(Take& take, const std::vector<Hands>& hands);

/// The fingers that a take was imported with; or else those that go with its arms, its contacts and its steps.
[[nodiscard]] Hands hands_at(const Take& take, double seconds, int actor = 0);

}  // namespace understudy

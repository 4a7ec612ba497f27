#pragma once

#include <array>
#include <span>
#include <vector>

#include "core/tracker/tracker.h"

namespace understudy {

/// The strengths of wire that are tried, weakest first.
inline constexpr std::array kWireLevels = {0.08F, 0.25F, 0.6F, 1.F};

inline constexpr int kWireFollowThrough = 15;  ///< Frames of wire after the one in which the body was lost.

/// How far the body is from the reference's present frame, in place, pose or height. Past 1 it has lost the motion.
[[nodiscard]] float straying(const BodyState& body, const Reference& reference);

/// Given the straying in each frame up to a loss, the frame at which the trouble began.
[[nodiscard]] int onset_of_trouble(std::span<const float> strayings);

/// Raises the wire to `level` over these frames, fading in over the first few and out after the last.
void raise_wire(std::span<float> wire, int first, int last, float level);

/// Tries a motion of any rate from its own first state. For each frame at kTakeFps, gives the least
/// `Efforts::wire` that gets the body through: exactly zero wherever it manages alone. Drift across the floor is
/// forgiven, as replanning would, unless there are fixed `props` near its start. It costs one simulation if no wire is
/// needed, and at most eight.
[[nodiscard]] std::vector<float> least_wire(const Policy& policy, const Motion& motion,
                                            std::span<const PlacedProp> props = {});

/// Moves the reference's placement by this share of the way to the body, across the floor and in heading.
void drift_toward(const BodyState& body, Reference& reference, float share);

}  // namespace understudy

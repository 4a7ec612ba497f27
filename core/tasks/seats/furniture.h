#pragma once

#include "core/tasks/context.h"

namespace understudy {

// Fitting the learned ways of sitting and rising to the furniture at hand.

inline constexpr float kBumpCost = 25;  ///< Seconds that a metre of walking into things is worth.

/// Metres by which a placed action goes into the furniture, summed over its parts at the worst moment of each.
[[nodiscard]] float bumps_in(const Context& context, const Motion& motion, int first, int last,
                             const std::string& seat);

/// Draws in hands that the action puts where this room has furniture. Pressed into a seat they would prop the trunk up,
/// and keep it from leaning. `top` is the seat's height.
void keep_hands_off(const Context& context, Motion& motion, const PlacedProp& seat, float top);

/// Each learned action on a seat that has one of these wordings, and its mirror image.
[[nodiscard]] std::vector<Motion> both_ways(Context& context, std::span<const char* const> wordings);

}  // namespace understudy

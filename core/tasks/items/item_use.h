#pragma once

#include "core/tasks/context.h"

namespace understudy {

/// Fits a fresh plan's arms to the items that they hold, before the intent warps it. An upright item is carried
/// level, and one that the running step mimes goes where it is used: to the lips, to the ear or before the eyes.
void hold_items(const Context& context, Motion& plan);

/// After the intent has warped a plan: turns level again a carried item whose arm it has moved for no contact.
void level_items(const Context& context, Motion& plan);

/// An action's words, with a side added if it needs one: the hand that holds what it mimes, or else the free hand.
[[nodiscard]] std::string with_fitting_hand(const Context& context, std::string prompt);

/// Acts the prompt with the fitting hand.
Routine act_holding(Context& context, const Step& step, const deeds::Act& order);

/// Fetches an item unless it is held, and acts the prompt with it, or what such a thing is for.
Routine use_item(Context& context, const Step& step, const deeds::Use& order);

}  // namespace understudy

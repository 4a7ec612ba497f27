#pragma once

#include "core/refine/redo.h"

namespace understudy {

/// Whether a cut performs a step again that takes two.
[[nodiscard]] bool needs_partner(const Cut& cut);

/// The actors whose kept motion no longer fits the first's: they touch it where it has changed, or wait for a cue
/// that has moved.
[[nodiscard]] std::vector<int> actors_upset(const Take& old, const Take& changed);

/// What an actor has yet to do after a frame, as a queue.
[[nodiscard]] std::vector<Step> steps_left(const Take& take, int actor, int frame);

/// Performs a cut from its first change to its end, together with these actors and all whom they or it touch.
[[nodiscard]] Redo::Result redo_together(const Redo& redo, const Take& old, const Cut& cut, std::vector<int> actors);

}  // namespace understudy

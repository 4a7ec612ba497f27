#pragma once

#include "core/refine/passage_sampler.h"

namespace understudy {

/// Samples a passage and simulates it, again and again, aiming off by what the body missed the time before.
/// Gives the moments of the best take, or none if the body never got through it.
[[nodiscard]] std::vector<Moment> simulate(const Passage& passage, const RefineSettings& settings,
                                           Repertoire& repertoire, const Rehearsal& rehearsal,
                                           const Progress& progress);

}  // namespace understudy

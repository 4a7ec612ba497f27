#pragma once

#include "core/base/progress.h"
#include "core/director/models.h"
#include "core/take/take.h"

namespace understudy {

/// Makes an existing motion physical, starting in its first pose. Where the body strays, the seconds before are
/// simulated again a little differently, up to `tracker.retakes` times, and then on a stunt wire if assist is auto.
/// The take has one act segment, which fails if the body still loses the motion; the body then gets up and rejoins it.
/// A sitter is given a seat, which the segment's `understood` and `notices` tell of.
[[nodiscard]] Take track(const Models& models, const Motion& motion, const Parameters& parameters,
                         const Progress& progress = {}, std::vector<std::string>* notices = nullptr);

}  // namespace understudy

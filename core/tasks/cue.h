#pragma once

#include "core/tasks/context.h"

namespace understudy {

/// When the moment of a step that begins `now` should fall, from its time or its length. Seconds of the take.
[[nodiscard]] std::optional<double> due_of(const Step& step, double now);

/// For a step that has ended at frame `last`: what of its time and length was not met, and the nearest that could be.
[[nodiscard]] std::vector<std::string> timing_notices(const Segment& segment, std::optional<double> moment, int last);

/// After a task, rests until its step has lasted as long as was asked.
Routine fill_length(Context& context, const Step& step, double began);

/// Stands in character until the step's moment is `lead` seconds off. Ends at once if it has no time or is late.
Routine wait_for_cue(Context& context, float lead);

/// Tells the user that a pace cannot be kept, and which can. m/s.
void tell_of_pace(Context& context, float asked, float most);

}  // namespace understudy

#pragma once

#include "core/tasks/context.h"

namespace understudy {

/// What to give the planner at some moment of an act, beside its example.
struct Beat {
  std::string prompt;
  std::optional<float> age;  ///< See PlanRequest.
};

[[nodiscard]] Beat beat_of(Repertoire& repertoire, const std::string& prompt, float seconds_in);

/// Acts a prompt as the step says, phase by phase, and then stands at ease for ever.
Routine act_out(Context& context, const Step& step, const std::string& prompt);

/// Gets up or down to where a performance begins.
Routine get_ready(Context& context, const Performance& phase);

}  // namespace understudy

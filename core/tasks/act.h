#pragma once

#include <optional>
#include <string_view>

#include "core/tasks/cue.h"

namespace understudy {

/// How often a prompt asks for its action: 3 for "three times", nothing for "repeatedly" and its like, and otherwise 1.
/// It matters only to an action that ends by itself, such as a kick.
[[nodiscard]] std::optional<int> times_asked(std::string_view prompt);

/// What to give the planner at some moment of an act.
struct Beat {
  std::string prompt;
  std::optional<float> age;  ///< See PlanRequest.
};

/// A one-off action is done as often as asked, each time from an age of zero, and then the actor stands.
[[nodiscard]] Beat beat_of(Repertoire& repertoire, const std::string& prompt, float seconds_in);

/// Acts a step's prompt, for ever.
Routine act_out(Cue& cue, const Step& step);

}  // namespace understudy

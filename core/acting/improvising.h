#pragma once

#include "core/acting/performance.h"

namespace understudy {

/// Whether the planner should act a description from its words alone, rather than as the actions that it was read as:
/// they fit it loosely, and would move unlike what the planner expects of those words.
[[nodiscard]] bool better_improvised(std::string_view prompt, const PromptReading& reading, const Resources& resources);

}  // namespace understudy

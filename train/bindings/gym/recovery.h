#pragma once

#include <optional>

#include "core/base/random.h"
#include "core/scene/scene.h"
#include "core/tracker/policy.h"

namespace understudy {

/// What the body does when it is pushed during a motion at kTrackerFps, stays up and falls in with the motion again,
/// wherever that leaves it. If the policy alone is lost, a few retakes nudge it. Nothing if all of them are lost.
[[nodiscard]] std::optional<Motion> recovery_from(const Policy& policy, const Motion& wanted, const Push& push,
                                                  Random& random);

}  // namespace understudy

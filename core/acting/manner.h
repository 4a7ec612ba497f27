#pragma once

#include <string>

#include "core/acting/traits.h"
#include "core/language/modifiers.h"

namespace understudy {

/// An example, bent as a manner asks. What "higher" or "backward" does goes by what the motion is: a gait, a jump, a
/// kick, a dip or a gesture. `unmet` receives a word for each wish that this motion cannot meet. Circling and both arms
/// are left to the caller.
[[nodiscard]] Motion in_manner(Motion motion, bool loops, const Manner& manner, Words& unmet);

}  // namespace understudy

#pragma once

#include <deque>

#include "core/language/script.h"
#include "core/scene/scene.h"

namespace understudy {

/// The room and the cast as a sentence to the first actor finds them before a scene begins. It refers to `rooms`,
/// which it fills.
[[nodiscard]] Situation opening_situation(const Scene& scene, std::deque<std::vector<PlacedProp>>& rooms);

}  // namespace understudy

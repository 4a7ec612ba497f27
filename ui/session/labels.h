#pragma once

#include "core/scene/scene.h"

namespace understudy {

/// The label that a step may carry after an edit: the one that it had, with a new manner put in, or none if those
/// words no longer tell what it does.
[[nodiscard]] std::string label_after(const Step& before, const Step& after, const std::vector<Prop>& room);

}  // namespace understudy

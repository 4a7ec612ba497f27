#pragma once

#include "core/scene/prop.h"

namespace understudy {

/// Whether a prop, where it is put, takes up space in which the actor starts.
[[nodiscard]] bool blocks_the_start(const Prop& prop);

}  // namespace understudy

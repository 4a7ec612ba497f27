#pragma once

#include "core/scene/scene.h"

namespace understudy {

/// Whether a prop, where it is put, takes up space in which the actor starts.
[[nodiscard]] bool blocks_the_start(const Prop& prop, const Start& start = {});

}  // namespace understudy

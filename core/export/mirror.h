#pragma once

#include "core/take/take.h"

namespace understudy {

/// The take reflected in the plane x = 0, with left and right exchanged: its actors, their fingers, its props, its
/// cameras and the places in its script. The steps' words stay as they were.
[[nodiscard]] Take mirrored(Take take);

}  // namespace understudy

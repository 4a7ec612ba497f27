#pragma once

#include "core/gaits/style.h"

namespace understudy {

/// One direction of a gait.
struct Spoke {
  std::string_view name;  ///< Such as "forward_left".
  GaitStyle::Gait gait;
};

/// A walk or a run in eight directions, forward first. In all of them each foot lands and lifts at the same times, so a
/// foot that is still in two of them is still in their blend. Forward is at `speed` m/s, and the others are slower,
/// as people are. A cycle lasts a whole number of frames.
[[nodiscard]] std::vector<Spoke> ring_of(const GaitStyle& style, bool runs, float speed, float fps);

}  // namespace understudy

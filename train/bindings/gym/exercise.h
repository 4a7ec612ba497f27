#pragma once

#include <optional>
#include <vector>

#include "core/actor/terrain.h"

namespace understudy {

/// A motion to practise, and the props that it meets.
struct Exercise {
  /// The simulation as it was when a plan was made.
  struct Onset {
    BodyState body;
    Tracker tracker;
    Terrain terrain;
    std::vector<Vec3> prop_velocities;
  };

  std::vector<BodyState> states;
  std::vector<PlacedProp> props;
  std::optional<Onset> onset{};   ///< Without one, the body starts anywhere in the motion, exactly on it.
  std::vector<float> squeezes{};  ///< For each frame, if the hands hold something. See Efforts.
};

}  // namespace understudy

#pragma once

#include "core/planner/distance_field.h"
#include "core/planner/kinematics.h"

namespace understudy {

/// What a good plan is, as a cost to be made small. Frames count from now, at kPlanFps. World space, metres.
struct Reward {
  struct Goal {
    int frame = 0;
    int joint = kPelvis;
    Vec3 position = Vec3::Zero();
    bool any_height = false;
    float weight = 1;  ///< The cost of a metre's miss.
  };

  /// The pelvis rests on a prop, this far from its surface.
  struct Rest {
    int frame = 0;
    float distance = 0;
  };

  Stance start;
  std::vector<Goal> goals;
  std::vector<FootContacts> contacts;    ///< Planted sole points must lie still on the floor. May end early.
  const DistanceField* props = nullptr;  ///< To be kept out of, if set. The floor always is.
  float berth = 0;                       ///< Kept between the skin and the props.
  std::vector<Rest> rests;               ///< Need `props`.

  /// `track` begins with its prefix. Also writes the gradient with respect to it.
  float cost(const Matrix& track, Matrix& gradient) const;
};

}  // namespace understudy

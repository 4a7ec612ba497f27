#pragma once

#include "core/tasks/loads/lift.h"

namespace understudy {

/// One way to stand to a load.
struct Handling {
  Spot spot;
  Vec3 middle = Vec3::Zero();  ///< Of the load at rest. World space.
  int choice = 0;              ///< See Lift.
  float opening = 0;           ///< Likewise.
};

/// The side from which a load is soonest lifted, with room for the hands and the body. Fails, naming what is in the
/// way. Leaves the load faced from there.
[[nodiscard]] Handling way_to_lift(Context& context, Load& load);

/// Likewise to set its underside down at `goal`. With `anywhere`, another spot on the same top will do if that one is
/// taken or out of reach.
[[nodiscard]] Handling way_to_put(Context& context, Load& load, const Vec3& goal, bool anywhere);

/// The prop whose top a point is on; null for the floor.
[[nodiscard]] const PlacedProp* prop_under(const Context& context, const Vec3& point,
                                           std::span<const std::string> except);

}  // namespace understudy

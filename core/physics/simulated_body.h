#pragma once

#include "core/physics/articulation.h"

namespace understudy {

inline constexpr float kFarthestBody = 1e5F;  ///< Metres from the origin.

/// One actor's body in a simulation.
struct SimulatedBody {
  /// In the last step. See World.
  struct Felt {
    Felt() {
      forces.fill(Vec3::Zero());
      jostles.fill(Vec3::Zero());
    }
    PerJoint<Vec3> forces;
    PerJoint<Vec3> jostles;
    float blow = 0;
  };

  Articulation articulation;
  Drive drive{};
  Felt felt{};

  [[nodiscard]] bool diverged() const {
    constexpr float kFastestBody = 100;  // m/s.
    const BodyState& state = articulation.state();
    return !(state.centre.norm() < kFarthestBody && state.centre_velocity.norm() < kFastestBody);
  }
};

}  // namespace understudy

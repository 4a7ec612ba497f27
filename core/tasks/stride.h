#pragma once

#include "core/tasks/context.h"

namespace understudy {

/// Where a foot is put down.
struct Footfall {
  Joint ankle = kLeftAnkle;
  Vec3 sole = Vec3::Zero();  ///< On the ground under the ankle. World space.
  float heading = 0;         ///< Radians about +Y.
  float slope = 0;           ///< Radians by which the ground rises toward the toes.
};

/// The height of whatever a foot would meet over a floor point, metres.
using Relief = std::function<float(const Vec2&)>;

/// Steps whose places are given, as they must be on stairs. The feet take turns.
struct Stride {
  std::vector<Footfall> footfalls;
  Relief relief;
  std::string prompt = kWalkPrompt;  ///< For the trunk, the arms and the head.
  float lean = 0;                    ///< Metres by which the weight is ahead of the feet, against a load.
  float stoop = 0;                   ///< Radians by which the hips bend forward.
  float crouch = 0;                  ///< Metres by which they are lowered.
};

/// Takes the steps, from standing to standing. The plan's legs are bent to them, and its weight is swung from foot to
/// foot as an inverted pendulum's would be.
Routine take_strides(Context& context, Stride stride);

/// The height of the ground under the actor's left foot and its right.
[[nodiscard]] Vec2 ground_underfoot(const Context& context);

}  // namespace understudy

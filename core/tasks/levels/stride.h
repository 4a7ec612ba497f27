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
  std::shared_ptr<const GaitLoop> gait;  ///< The plain walk if it is null, or has no steps to speak of.
  bool in_character = false;             ///< See Intent.
  float tempo = 1;                       ///< Times the gait's own cadence.
  float lean = 0;                        ///< Metres by which the weight is ahead of the feet, against a load.
  float stoop = 0;                       ///< Radians by which the hips bend forward.
  float crouch = 0;                      ///< Metres by which they are lowered.
  /// Footfalls at the end that only say where the body goes next. With any, it is left under way.
  std::size_t untaken = 0;
  std::optional<std::size_t> moment;  ///< The footfall that is the step's moment.
};

/// Takes the steps in the gait's loop, which is warped to them, from however the body is moving.
Routine take_strides(Context& context, Stride stride);

/// How long a stride takes to its moment, from one step before its first footfall at a walk.
[[nodiscard]] float seconds_to_moment(Context& context, const Stride& stride);

/// The ankle that steps next on a way in this direction: the one in the air, or else the one behind.
[[nodiscard]] Joint next_to_step(const Context& context, const Vec2& way);

/// The height of the ground under the actor's left foot and its right.
[[nodiscard]] Vec2 ground_underfoot(const Context& context);

}  // namespace understudy

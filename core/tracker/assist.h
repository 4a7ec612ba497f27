#pragma once

#include "core/tracker/reference.h"

namespace understudy {

inline constexpr float kAssistForceCap = 350;   ///< N, at an assist of 1.
inline constexpr float kAssistTorqueCap = 200;  ///< N m, at an assist of 1.
inline constexpr float kWireForceCap = 2000;    ///< N, at a wire of 1: three times the body's weight.
inline constexpr float kWireTorqueCap = 600;    ///< N m, at a wire of 1.

/// A helping force and torque on the pelvis, in world space.
struct Assist {
  Vec3 force = Vec3::Zero();
  Vec3 torque = Vec3::Zero();
};

/// A damped spring toward the reference that is slack until the body strays, and capped in proportion to `level`.
[[nodiscard]] Assist assist_toward(const BodyState& body, const Reference& reference, float level);

/// The stunt wire: steers the whole body's path and spin toward the reference's, at any height, and carries its weight
/// where the reference hovers. `level`, 0 to 1, scales the force's cap, and its square root the torque's.
[[nodiscard]] Assist wire_toward(const Anatomy& anatomy, const BodyState& body, const Reference& reference,
                                 float level);

}  // namespace understudy

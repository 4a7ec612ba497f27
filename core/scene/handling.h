#pragma once

#include "core/scene/prop.h"

namespace understudy {

inline constexpr float kWidestGrip = 0.75F;  ///< Metres between the palms.
inline constexpr float kHeaviestLoad = 25;   ///< Kilograms.

/// The friction of a bulky box, as of wood on boards. With a carton's it would tip over before it slid.
inline constexpr float kSlidingFriction = 0.25F;

/// Whether it is a box too wide or too heavy to lift, which is pushed instead.
[[nodiscard]] inline bool is_bulky(const Prop& prop) {
  return prop.type == PropType::Box && (prop.mass > kHeaviestLoad || on_floor(prop.size).minCoeff() > kWidestGrip);
}

}  // namespace understudy

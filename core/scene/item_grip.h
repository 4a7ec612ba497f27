#pragma once

#include "core/scene/prop.h"

namespace understudy {

inline constexpr float kUprightPitch = radians(15);  ///< By which the fingers point down round an upright item.

/// Whether an item is taken from the side and kept upright, as a cup is. Others lie, and are taken from above.
[[nodiscard]] bool stands_upright(const Prop& item);

/// The point of an item that a hand closes round, in its own frame.
[[nodiscard]] Vec3 grip_point(const Prop& item);

/// How the fingers come to hold an item that is now turned by `present`: the nearest of its usual ways. Both are in the
/// wrist's frame.
[[nodiscard]] Quat settled_in_hand(const Prop& item, bool left, const Quat& present);

/// From the middle of a hand to the grip point of an item that lies against its palm, turned by `rotation`. Likewise.
[[nodiscard]] Vec3 grip_from_palm(const Prop& item, const Quat& rotation);

}  // namespace understudy

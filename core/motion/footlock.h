#pragma once

#include <array>
#include <span>
#include <vector>

#include "core/motion/motion.h"

namespace understudy {

/// Left heel, left ball, right heel, right ball.
template <typename T>
using PerSolePoint = std::array<T, 4>;

/// How firmly each sole point rests on the floor, 0 to 1.
using FootContacts = PerSolePoint<float>;

/// World space.
[[nodiscard]] PerSolePoint<Vec3> sole_points(const WorldPose& world);

/// For each frame, the sole points that are low and slow.
[[nodiscard]] std::vector<FootContacts> detect_contacts(const Motion& motion);

/// Shifts the root along the floor so that, on average, the planted sole points stay where they are.
void anchor_root(Motion& motion, std::span<const FootContacts> contacts);

/// Bends the legs so that planted soles lie still on the floor and the others clear it. With `keep_first`, the first
/// pose stays as it is and the change eases in.
void lock_feet(Motion& motion, std::span<const FootContacts> contacts, bool keep_first);

}  // namespace understudy

#pragma once

#include <array>
#include <span>
#include <vector>

#include "core/motion/geometry.h"

namespace understudy {

/// Three different axes, 0 to 2, as their rotations are multiplied: the last acts on a point first.
using EulerOrder = std::array<int, 3>;

inline constexpr std::array<EulerOrder, 6> kEulerOrders = {
    {{2, 1, 0}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {0, 2, 1}, {0, 1, 2}}};

/// Degrees about x, y and z for each rotation. Of the angles that give it, each is the set nearest to the one before,
/// so the curves run on past 180 degrees and never jump.
[[nodiscard]] std::vector<Vec3> euler_curve(std::span<const Quat> rotations, const EulerOrder& order);

/// The order that keeps these rotations farthest from gimbal lock; z, y, x unless that comes close.
[[nodiscard]] EulerOrder steadiest_order(std::span<const Quat> rotations);

}  // namespace understudy

#pragma once

#include <vector>

#include "core/figure/model.h"

namespace understudy {

inline constexpr float kAbsentScale = 1e-4F;  ///< Not 0, which leaves importers a matrix that they cannot decompose.

/// One node's placement in its parent's frame. A curve has a value for each frame, or one if it holds still, or none
/// if no clip moves it.
struct Curves {
  std::vector<Vec3> positions{};
  std::vector<Quat> rotations{};  ///< Neighbours have the same sign.
  std::vector<Vec3> scales{};     ///< The node's own, times kAbsentScale while it does not exist.
  std::vector<float> lenses{};    ///< A camera's focal length, mm.
};

void add_key(Curves& curves, const Placement& rest, const Vec3& position, const Quat& rotation);

/// `tolerance` covers the rounding of world positions far from the origin. A bone keeps a rotation curve.
void drop_still_curves(Curves& curves, const Placement& rest, float tolerance, bool is_bone);

}  // namespace understudy

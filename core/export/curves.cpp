#include "core/export/curves.h"

#include <algorithm>

namespace understudy {

void add_key(Curves& curves, const Placement& rest, const Vec3& position, const Quat& rotation) {
  const Quat& before = curves.rotations.empty() ? rest.rotation : curves.rotations.back();
  curves.rotations.push_back(before.dot(rotation) < 0 ? Quat(-rotation.coeffs()) : rotation);
  curves.positions.push_back(position);
}

void drop_still_curves(Curves& curves, const Placement& rest, float tolerance, bool is_bone) {
  const auto all_near = [](const std::vector<Vec3>& values, const Vec3& value, float near) {
    return std::ranges::all_of(values, [&](const Vec3& v) { return (v - value).norm() <= near; });
  };
  for (const auto& [values, at_rest, near] :
       {std::tuple{&curves.positions, rest.position, tolerance}, {&curves.scales, rest.scale, 0.F}}) {
    if (all_near(*values, at_rest, near)) {
      *values = {};
    } else if (all_near(*values, values->front(), 0)) {
      *values = std::vector{values->front()};
    }
  }
  if (curves.rotations.empty()) return;
  const Quat first = curves.rotations.front();
  const auto unturned = [&first](const Quat& q) { return (q.coeffs() - first.coeffs()).norm() < 1e-6F; };
  if (!std::ranges::all_of(curves.rotations, unturned)) return;
  curves.rotations = is_bone || !unturned(rest.rotation) ? std::vector{first} : std::vector<Quat>();
}

}  // namespace understudy

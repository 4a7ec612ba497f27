#include "core/export/euler.h"

#include <algorithm>

namespace understudy {
namespace {

Eigen::Vector3d nearest_turn(const Eigen::Vector3d& angles, const Eigen::Vector3d& to) {
  constexpr double kTurn = 2 * std::numbers::pi;
  return angles + kTurn * ((to - angles) / kTurn).array().round().matrix();
}

}  // namespace

std::vector<Vec3> euler_curve(std::span<const Quat> rotations, const EulerOrder& order) {
  constexpr double kHalfTurn = std::numbers::pi;
  const auto [i, j, k] = order;
  const double sign = (i + 1) % 3 == j ? 1 : -1;
  std::vector<Vec3> curve;
  curve.reserve(rotations.size());
  Eigen::Vector3d before = Eigen::Vector3d::Zero();
  for (const Quat& rotation : rotations) {
    const Eigen::Matrix3d m = rotation.cast<double>().normalized().toRotationMatrix();
    const double cosine = std::sqrt(m(j, k) * m(j, k) + m(k, k) * m(k, k));
    // In gimbal lock the outer angle is free, so it stays; the inner one takes up whatever is left.
    const double outer = cosine < 1e-6 ? before[0] : std::atan2(-sign * m(j, k), m(k, k));
    const Eigen::Vector3d row = std::cos(outer) * m.row(j) + sign * std::sin(outer) * m.row(k);
    const double middle = std::atan2(sign * m(i, k), cosine);
    const double inner = std::atan2(sign * row[i], row[j]);
    const Eigen::Vector3d one = nearest_turn({outer, middle, inner}, before);
    const Eigen::Vector3d other = nearest_turn({outer + kHalfTurn, kHalfTurn - middle, inner + kHalfTurn}, before);
    before = curve.empty() || (one - before).squaredNorm() <= (other - before).squaredNorm() ? one : other;
    Vec3& angles = curve.emplace_back();
    for (int n = 0; n < 3; ++n) angles[order[n]] = static_cast<float>(before[n] * 180 / kHalfTurn);
  }
  return curve;
}

EulerOrder steadiest_order(std::span<const Quat> rotations) {
  constexpr float kSafeSine = 0.85F;  // Of the middle angle.
  Mat3 largest = Mat3::Zero();
  for (const Quat& rotation : rotations) largest = largest.cwiseMax(rotation.toRotationMatrix().cwiseAbs());
  return std::ranges::min(kEulerOrders, {},
                          [&](const EulerOrder& order) { return std::max(largest(order[0], order[2]), kSafeSine); });
}

}  // namespace understudy

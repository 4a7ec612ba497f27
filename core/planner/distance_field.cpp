#include "core/planner/distance_field.h"

#include <algorithm>

#include "core/scene/distance.h"

namespace understudy {
namespace {

constexpr float kFieldCell = 0.05F;  // Metres.
constexpr float kFieldRange = 0.5F;
constexpr int kCornerBits = 21;  // For each axis, which makes the grid 100 km wide.

}  // namespace

float DistanceField::at_corner(const Eigen::Vector3i& corner) const {
  std::uint64_t key = 0;
  for (const int index : corner) key = key << kCornerBits | (static_cast<unsigned>(index) & ((1U << kCornerBits) - 1));
  const auto [entry, fresh] = corners_.try_emplace(key);
  if (fresh) entry->second = std::min(kFieldRange, signed_distance(props_, kFieldCell * corner.cast<float>()));
  return entry->second;
}

DistanceField::Sample DistanceField::operator()(const Vec3& point) const {
  const Vec3 scaled = point / kFieldCell;
  const Vec3 floor = scaled.array().floor();
  if (props_.empty() || at_corner(floor.cast<int>()) == kFieldRange) return {kFieldRange, Vec3::Zero()};
  Sample sample{0, Vec3::Zero()};
  for (int index = 0; index < 8; ++index) {
    const Eigen::Vector3i side(index % 2, index / 2 % 2, index / 4);
    const Vec3 sign = 2 * side.cast<float>() - Vec3::Ones();
    const Vec3 share = Vec3::Ones() - side.cast<float>() + sign.cwiseProduct(scaled - floor);
    const float distance = at_corner(floor.cast<int>() + side);
    sample.distance += distance * share.prod();
    const Vec3 others(share.y() * share.z(), share.x() * share.z(), share.x() * share.y());
    sample.gradient += distance / kFieldCell * sign.cwiseProduct(others);
  }
  return sample;
}

}  // namespace understudy

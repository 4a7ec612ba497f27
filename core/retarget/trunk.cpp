#include "core/retarget/trunk.h"

#include <algorithm>

namespace understudy {
namespace {

constexpr float kFarOutside = -0.5F;  // Metres.

}  // namespace

Trunk::Reaches Trunk::reaches(const Vec3& point) {
  static const Eigen::Matrix<float, kSides, 2> normals = [] {
    Eigen::Matrix<float, kSides, 2> all;
    for (int side = 0; side < kSides; ++side) all.row(side) = facing(2 * kPi * static_cast<float>(side) / kSides);
    return all;
  }();
  return normals * on_floor(point);
}

Trunk::Trunk(std::span<const std::array<Vec3, 3>> triangles, float bottom, float top) : bottom_(bottom) {
  if (triangles.empty() || !(top > bottom + 0.01F)) return;
  spacing_ = (top - bottom) / (kSlices - 1);
  slices_.fill(Reaches::Constant(kFarOutside));
  Eigen::AlignedBox2f bounds;
  for (const std::array<Vec3, 3>& corners : triangles) {
    for (std::size_t edge = 0; edge < 3; ++edge) {
      const Vec3& from = corners[edge];
      const Vec3& to = corners[(edge + 1) % 3];
      for (int slice = 0; slice < kSlices; ++slice) {
        // A slice takes the nearest point of each edge that comes within half a spacing.
        const float height = bottom + spacing_ * static_cast<float>(slice);
        const float rise = to.y() - from.y();
        const Vec3 nearest = from + (to - from) * (rise == 0 ? 0 : std::clamp((height - from.y()) / rise, 0.F, 1.F));
        if (!(std::abs(nearest.y() - height) <= spacing_ / 2)) continue;
        slices_[slice] = slices_[slice].cwiseMax(reaches(nearest));
        bounds.extend(on_floor(nearest));
      }
    }
  }
  if (!bounds.isEmpty()) middle_ = bounds.center();
}

float Trunk::depth(const Vec3& point) const {
  if (spacing_ == 0 || !point.allFinite()) return kFarOutside;
  const float level = (point.y() - bottom_) / spacing_;
  const float within = std::clamp(level, 0.F, kSlices - 1.F);
  const int below = std::min(static_cast<int>(within), kSlices - 2);
  const Reaches slice = slices_[below] + (within - static_cast<float>(below)) * (slices_[below + 1] - slices_[below]);
  return (slice - reaches(point)).minCoeff() - 2 * std::abs(level - within) * spacing_;
}

Vec3 Trunk::outward(const Vec3& point) const { return at_height(on_floor(point) - middle_, 0).normalized(); }

}  // namespace understudy

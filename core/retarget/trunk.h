#pragma once

#include <array>
#include <span>

#include "core/motion/geometry.h"

namespace understudy {

/// The outline of a character's trunk as it stands at rest: a stack of convex slices. Metres.
class Trunk {
 public:
  Trunk() = default;
  /// Slices these triangles between two heights.
  Trunk(std::span<const std::array<Vec3, 3>> triangles, float bottom, float top);

  /// About how far inside a point lies; negative outside.
  [[nodiscard]] float depth(const Vec3& point) const;
  /// The level direction from the trunk's middle to a point.
  [[nodiscard]] Vec3 outward(const Vec3& point) const;

 private:
  static constexpr int kSlices = 12;
  static constexpr int kSides = 16;
  using Reaches = Eigen::Matrix<float, kSides, 1>;

  /// How far a point lies along the normal of each side.
  [[nodiscard]] static Reaches reaches(const Vec3& point);

  std::array<Reaches, kSlices> slices_;
  float bottom_ = 0;
  float spacing_ = 0;  ///< 0 if there is no skin.
  Vec2 middle_ = Vec2::Zero();
};

}  // namespace understudy

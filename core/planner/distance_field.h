#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "core/scene/prop.h"

namespace understudy {

/// The signed distance to some props, interpolated on a grid so that it has a gradient. Grid points are measured when
/// first needed, since a mesh's distance is dear. It belongs to one thread.
class DistanceField {
 public:
  struct Sample {
    float distance;  ///< Metres; negative inside. Capped at half a metre.
    Vec3 gradient;
  };

  explicit DistanceField(std::vector<PlacedProp> props) : props_(std::move(props)) {}

  [[nodiscard]] bool empty() const { return props_.empty(); }
  [[nodiscard]] Sample operator()(const Vec3& point) const;

 private:
  [[nodiscard]] float at_corner(const Eigen::Vector3i& corner) const;

  std::vector<PlacedProp> props_;
  mutable std::unordered_map<std::uint64_t, float> corners_;
};

}  // namespace understudy

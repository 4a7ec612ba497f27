#pragma once

#include "core/physics/tiers.h"

namespace understudy {

/// An impulse on a body, in the form that Articulation gives it: six numbers for the pelvis, and three for each other
/// link. The legs come first, because most impulses are on the feet and touch nothing else.
class Response {
 public:
  using Root = Eigen::Matrix<float, 6, 1>;

  [[nodiscard]] Root root() const { return values_.head<6>(); }
  [[nodiscard]] Vec3 at(int joint) const { return values_.segment<3>(kSlots[joint]); }

  void add_at_root(const Root& share) { values_.head<6>() += share; }
  void add_at(int joint, const Vec3& share) {
    values_.segment<3>(kSlots[joint]) += share;
    legs_only_ = legs_only_ && kSlots[joint] < kOfLegs;
  }

  [[nodiscard]] float dot(const Response& other) const {
    const float of_legs = values_.head<kOfLegs>().dot(other.values_.head<kOfLegs>());
    return legs_only_ ? of_legs : of_legs + values_.tail<kOfRest>().dot(other.values_.tail<kOfRest>());
  }

  void add(float scale, const Response& other) {
    values_.head<kOfLegs>() += scale * other.values_.head<kOfLegs>();
    if (other.legs_only_) return;
    values_.tail<kOfRest>() += scale * other.values_.tail<kOfRest>();
    legs_only_ = false;
  }

 private:
  static constexpr int kOfLegs = 24;  ///< With the pelvis's.
  static constexpr int kOfRest = 40;  ///< One is padding.
  static constexpr PerJoint<int> kSlots = {0, 6,  9,  24, 12, 15, 27, 18, 21, 30, 0,
                                           0, 33, 36, 39, 42, 45, 48, 51, 54, 57, 60};

  Eigen::Matrix<float, kOfLegs + kOfRest, 1> values_ = decltype(values_)::Zero();
  bool legs_only_ = true;
};

}  // namespace understudy

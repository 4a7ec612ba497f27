#pragma once

#include "core/motion/wide.h"
#include "core/physics/body_state.h"

// The body is a trunk that forks twice, into the legs and into the arms. So its links lie in eight tiers of a left, a
// right and a middle one, and a pass over the body takes eight steps in place of twenty. An empty lane has no mass.

namespace understudy {

inline constexpr int kTierCount = 8;
inline constexpr int kTrunkLane = 2;
inline constexpr int kNoJoint = -1;

template <typename T>
using PerTier = std::array<T, kTierCount>;

inline constexpr PerTier<std::array<int, 3>> kTiers = {{{kNoJoint, kNoJoint, kPelvis},
                                                        {kLeftHip, kRightHip, kSpine1},
                                                        {kLeftKnee, kRightKnee, kSpine2},
                                                        {kLeftAnkle, kRightAnkle, kSpine3},
                                                        {kLeftCollar, kRightCollar, kNeck},
                                                        {kLeftShoulder, kRightShoulder, kHead},
                                                        {kLeftElbow, kRightElbow, kNoJoint},
                                                        {kLeftWrist, kRightWrist, kNoJoint}}};

/// Whether all of a tier hangs from the trunk's link in the tier before. Otherwise each link hangs from its own lane's.
constexpr bool is_fork(int tier) { return kParent[kTiers[tier][0]] == kTiers[tier - 1][kTrunkLane]; }

/// For each link of a tier, its parent's value.
template <typename T>
T of_parents(const PerTier<T>& values, int tier) {
  return is_fork(tier) ? spread_lane(values[tier - 1], kTrunkLane) : values[tier - 1];
}

/// What a tier's links hand up, in their parents' lanes.
template <typename T>
T for_parents(const T& values, int tier) {
  return is_fork(tier) ? each_wide(values, [](Wide v) { return Wide{0, 0, v[0] + v[1] + v[2], 0}; }) : values;
}

/// Calls `visit` with each tier's number from `First` on, as a constant, so that the tables above cost nothing.
template <int First = 0, typename Visit>
void tiers_down(const Visit& visit) {
  visit(std::integral_constant<int, First>());
  if constexpr (First + 1 < kTierCount) tiers_down<First + 1>(visit);
}

/// Likewise, from the last tier to the one under the pelvis.
template <typename Visit>
void tiers_up(const Visit& visit) {
  tiers_down<1>([&](auto tier) { visit(std::integral_constant<int, kTierCount - tier>()); });
}

/// What `of` gives for each joint of a tier: a float, a Vec3 or a Quat.
template <typename Of>
auto gathered(int tier, const Of& of) {
  using Value = std::decay_t<decltype(of(0))>;
  const auto or_else = [&](const Value& none) {
    return [&, none](int lane) { return lane < 3 && kTiers[tier][lane] >= 0 ? of(kTiers[tier][lane]) : none; };
  };
  if constexpr (std::is_same_v<Value, float>) {
    const auto each = or_else(0);
    return Wide{each(0), each(1), each(2), each(3)};
  } else if constexpr (std::is_same_v<Value, Vec3>) {
    return WideVec::of(or_else(Vec3::Zero()));
  } else {
    return WideQuat::of(or_else(Quat::Identity()));
  }
}

template <typename T>
auto gathered(int tier, const PerJoint<T>& values) {
  return gathered(tier, [&](int joint) { return values[joint]; });
}

template <typename WideType, typename T>
void scatter(int tier, const WideType& wide, PerJoint<T>& values) {
#pragma GCC unroll 3
  for (int lane = 0; lane < 3; ++lane) {
    if (kTiers[tier][lane] >= 0) values[kTiers[tier][lane]] = wide.lane(lane);
  }
}

/// An anatomy in tiers.
struct TieredAnatomy {
  explicit TieredAnatomy(const Anatomy& anatomy);

  /// See Link.
  struct Tier {
    Wide mass, stiffness, damping, torque_limit;
    WideVec offset, centre, inertia;
  };
  PerTier<Tier> tiers;
  Skeleton skeleton;
  float mass;
};

/// A BodyState's joints in tiers.
struct TieredState {
  void take_joints(const BodyState& state);
  /// Works out the rest of itself and of `state`, which gives it the root's place and velocity.
  void derive(const TieredAnatomy& anatomy, BodyState& state);

  PerTier<WideQuat> rotations;  ///< In the parents' frames, like the rates.
  PerTier<WideVec> rates;

  // All in world axes.
  PerTier<WideMat> axes;
  PerTier<WideVec> arms;     ///< From the parent's joint.
  PerTier<WideVec> centres;  ///< Of mass, from the link's own joint.
  PerTier<WideVec> spins;
};

}  // namespace understudy

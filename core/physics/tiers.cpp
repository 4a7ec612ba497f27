#include "core/physics/tiers.h"

namespace understudy {

TieredAnatomy::TieredAnatomy(const Anatomy& anatomy) : skeleton(anatomy.skeleton), mass(anatomy.mass()) {
  for (int tier = 0; tier < kTierCount; ++tier) {
    const auto field = [&](auto member) {
      return gathered(tier, [&](int joint) { return anatomy.links[joint].*member; });
    };
    tiers[tier] = {field(&Link::mass),         field(&Link::stiffness),          field(&Link::damping),
                   field(&Link::torque_limit), gathered(tier, skeleton.offsets), field(&Link::centre),
                   field(&Link::inertia)};
  }
}

// Here and below, the compiler would else leave the small products as calls.
[[gnu::flatten]] void TieredState::take_joints(const BodyState& state) {
  tiers_down([&](auto tier) {
    rotations[tier] = gathered(tier, state.pose.rotations);
    rates[tier] = gathered(tier, state.rates);
  });
}

[[gnu::flatten]] void TieredState::derive(const TieredAnatomy& anatomy, BodyState& state) {
  PerTier<WideQuat> turns;
  PerTier<WideVec> places;  // From the pelvis.
  PerTier<WideVec> velocities;
  WideVec moment{};
  WideVec momentum{};
  WideVec angular{};
  tiers_down([&](auto tier) {
    const TieredAnatomy::Tier& links = anatomy.tiers[tier];
    if constexpr (tier == 0) {
      turns[0] = rotations[0];
      places[0] = arms[0] = WideVec();
      velocities[0] = WideVec::all(state.root_velocity);
      spins[0] = rates[0];
    } else {
      const WideMat carrier = of_parents(axes, tier);
      const WideVec carried = of_parents(spins, tier);
      turns[tier] = of_parents(turns, tier) * rotations[tier];
      arms[tier] = carrier * links.offset;
      places[tier] = of_parents(places, tier) + arms[tier];
      velocities[tier] = of_parents(velocities, tier) + carried.cross(arms[tier]);
      spins[tier] = carried + carrier * rates[tier];
    }
    axes[tier] = turns[tier].matrix();
    centres[tier] = axes[tier] * links.centre;
    const WideVec place = places[tier] + centres[tier];
    const WideVec push = (velocities[tier] + spins[tier].cross(centres[tier])) * links.mass;
    moment = moment + place * links.mass;
    momentum = momentum + push;
    angular = angular + place.cross(push);
    scatter(tier, turns[tier], state.world.rotations);
    scatter(tier, places[tier] + WideVec::all(state.pose.root), state.world.positions);
    scatter(tier, velocities[tier], state.velocities);
    scatter(tier, spins[tier], state.spins);
  });
  for (const int toe : {kLeftFoot, kRightFoot}) {
    const int ankle = kParent[toe];
    const Quat& foot = state.world.rotations[ankle];
    const Vec3 arm = foot * anatomy.skeleton.offsets[toe];
    state.world.rotations[toe] = foot * state.pose.rotations[toe];
    state.world.positions[toe] = state.world.positions[ankle] + arm;
    state.velocities[toe] = state.velocities[ankle] + state.spins[ankle].cross(arm);
    state.spins[toe] = state.spins[ankle] + foot * state.rates[toe];
  }
  state.centre = state.pose.root + moment.sum() / anatomy.mass;
  state.centre_velocity = momentum.sum() / anatomy.mass;
  state.angular_momentum = angular.sum() - moment.sum().cross(state.centre_velocity);
}

}  // namespace understudy

#include "core/physics/articulation.h"

#include <algorithm>

namespace understudy {
namespace {

constexpr float kArmature = 0.01F;      // kg m^2 in each joint: keeps limp light links stable at this step size.
constexpr float kJointFriction = 0.4F;  // N m s / rad of tissue damping, whatever the muscles do.
constexpr float kFastestJoint = 35;     // rad/s.

struct Place {
  int tier = 0;
  int lane = 0;
};

constexpr PerJoint<Place> kPlaces = [] {
  PerJoint<Place> places{};
  for (int tier = 0; tier < kTierCount; ++tier) {
    for (int lane = 0; lane < 3; ++lane) {
      if (kTiers[tier][lane] >= 0) places[kTiers[tier][lane]] = {tier, lane};
    }
  }
  return places;
}();

/// The inverse of L, where L L^T is the matrix. Unrolled, it is several times faster than Eigen's at this size.
template <int N>
Eigen::Matrix<float, N, N> inverse_cholesky(const Eigen::Matrix<float, N, N>& matrix) {
  Eigen::Matrix<float, N, N> lower = matrix;
  Eigen::Matrix<float, N, N> inverse = Eigen::Matrix<float, N, N>::Zero();
#pragma GCC unroll 6
  for (int i = 0; i < N; ++i) {
#pragma GCC unroll 6
    for (int j = 0; j <= i; ++j) {
      float sum = lower(i, j);
      for (int k = 0; k < j; ++k) sum -= lower(i, k) * lower(j, k);
      if (j < i) {
        lower(i, j) = sum * inverse(j, j);
      } else {
        inverse(i, i) = 1 / std::sqrt(sum);
      }
    }
#pragma GCC unroll 6
    for (int j = 0; j < i; ++j) {
      float sum = 0;
      for (int k = j; k < i; ++k) sum -= lower(i, k) * inverse(k, j);
      inverse(i, j) = sum * inverse(i, i);
    }
  }
  return inverse;
}

Mat3 in_lane(const WideMat& wide, int lane = kTrunkLane) {
  Mat3 matrix;
  matrix.col(0) = wide.x.lane(lane);
  matrix.col(1) = wide.y.lane(lane);
  matrix.col(2) = wide.z.lane(lane);
  return matrix;
}

}  // namespace

void Articulation::set_state(const BodyState& state) {
  state_ = state;
  for (const int toe : {kLeftFoot, kRightFoot}) {
    state_.pose.rotations[toe].setIdentity();
    state_.rates[toe].setZero();
  }
  for (const int joint : kLinks) {
    if (joint != kPelvis) state_.pose.rotations[joint] = anatomy_.within_limits(joint, state.pose.rotations[joint]);
  }
  torques_.fill(Vec3::Zero());
  joints_.take_joints(state_);
  joints_.derive(links_, state_);
}

Response Articulation::begin_step(const Drive& drive, float seconds) {
  seconds_ = seconds;
  set_servos(drive);
  factor();
  PerTier<WideVec> twists;
  for (int tier = 1; tier < kTierCount; ++tier) {
    const WideVec slip = joints_.spins[tier] - of_parents(joints_.spins, tier);
    twists[tier] = servos_[tier].impulse - slip * (seconds * kJointFriction);
  }
  Response total;
  add_all(free_impulses(drive), twists, total);
  return total;
}

// Here and below, the compiler would else leave the small products as calls.
[[gnu::flatten]] void Articulation::set_servos(const Drive& drive) {
  PerJoint<Quat> targets;
  for (int i = 1; i < kLinkCount; ++i) targets[kLinks[i]] = anatomy_.within_limits(kLinks[i], drive.targets[kLinks[i]]);
  tiers_down<1>([&](auto tier) {
    const TieredAnatomy::Tier& links = links_.tiers[tier];
    const Wide strength = drive.strength * gathered(tier, drive.tone);
    // A weak muscle is also a soft one, or its limit would hold it saturated all the time.
    const Wide tone = 2 * strength < 1 ? 2 * strength : widened(1);
    const Wide stiffness = links.stiffness * drive.stiffness * tone;
    const Wide damping = links.damping * drive.damping * tone;
    const WideQuat turn = gathered(tier, targets) * joints_.rotations[tier].conjugate();
    const WideVec error = turn.v * (turn.w < 0 ? widened(-2) : widened(2));
    const WideVec& rate = joints_.rates[tier];
    const WideVec torque = (error - rate * seconds_) * stiffness + (gathered(tier, drive.rates) - rate) * damping;
    servos_[tier] = {(of_parents(joints_.axes, tier) * torque + gathered(tier, drive.torques)) * seconds_, WideVec(),
                     seconds_ * (damping + seconds_ * stiffness), seconds_ * links.torque_limit * strength};
  });
}

[[gnu::flatten]] void Articulation::factor() {
  // Each articulated inertia is [a b; b^T c], angular parts first.
  struct Inertia {
    WideMat a, b, c;
  };
  const auto with_link = [this](const Inertia& carried, int tier) {
    const TieredAnatomy::Tier& links = links_.tiers[tier];
    const WideMat& axes = joints_.axes[tier];
    const WideMat scaled{axes.x * links.inertia.x, axes.y * links.inertia.y, axes.z * links.inertia.z};
    const WideMat moment = WideMat::crossing(joints_.centres[tier] * links.mass);
    const WideMat own = scaled * axes.transposed() - moment.crossed_by(joints_.centres[tier]);
    return Inertia{(carried.a + own).symmetric(), carried.b + moment,
                   (carried.c + WideMat::diagonal(links.mass)).symmetric()};
  };
  Inertia carried{};
  for (int tier = kTierCount - 1; tier > 0; --tier) {
    const Inertia own = with_link(carried, tier);
    const Wide added = servos_[tier].gain + (kArmature + seconds_ * kJointFriction);
    Factor& f = factors_[tier];
    f.whiten = WideLower::inverse_cholesky(own.a + WideMat::diagonal(added));
    f.angular = (f.whiten * own.a).transposed();
    f.linear = (f.whiten * own.b).transposed();

    const WideVec& arm = joints_.arms[tier];
    const WideMat b = own.b - f.angular * f.linear.transposed();
    const WideMat c = (own.c - f.linear * f.linear.transposed()).symmetric();
    const WideMat shifted_b = b + c.crossed_by(arm);
    const WideMat a = own.a - f.angular * f.angular.transposed() + b.transposed().crossed_by(arm) +
                      shifted_b.transposed().crossed_by(arm).transposed();
    carried = {for_parents(a.symmetric(), tier), for_parents(shifted_b, tier), for_parents(c, tier)};
  }
  const Inertia root = with_link(carried, 0);
  Eigen::Matrix<float, 6, 6> matrix;
  matrix << in_lane(root.a), in_lane(root.b), in_lane(root.b.transposed()), in_lane(root.c);
  root_whiten_ = inverse_cholesky<6>(matrix);
}

[[gnu::flatten]] PerTier<Articulation::Wrench> Articulation::free_impulses(const Drive& drive) const {
  PerTier<Wrench> wrenches;
  // How each joint accelerates if no joint's rate changes. Gravity is an upward acceleration of the pelvis.
  PerTier<WideVec> angular;
  PerTier<WideVec> linear;
  tiers_down([&](auto tier) {
    const WideVec& spin = joints_.spins[tier];
    Wrench outer{WideVec(), gathered(tier, drive.forces)};
    if constexpr (tier == 0) {
      angular[0] = WideVec();
      linear[0] = WideVec::all({0, kGravity, 0});
      outer = {WideVec::all(drive.assist_torque), outer.force + WideVec::all(drive.assist_force)};
    } else {
      const WideVec carrier = of_parents(joints_.spins, tier);
      const WideVec turning = of_parents(angular, tier);
      const WideVec& arm = joints_.arms[tier];
      angular[tier] = turning + carrier.cross(spin);
      linear[tier] = of_parents(linear, tier) + turning.cross(arm) + carrier.cross(carrier.cross(arm));
    }
    const TieredAnatomy::Tier& links = links_.tiers[tier];
    const WideMat& axes = joints_.axes[tier];
    const WideVec& centre = joints_.centres[tier];
    const WideVec force =
        outer.force - (linear[tier] + angular[tier].cross(centre) + spin.cross(spin.cross(centre))) * links.mass;
    const WideVec own_spin = axes.transposed() * spin;
    const WideVec torque = outer.torque - axes * (links.inertia.each_times(axes.transposed() * angular[tier]) +
                                                  own_spin.cross(links.inertia.each_times(own_spin)));
    wrenches[tier] = {(torque + centre.cross(force)) * seconds_, force * seconds_};
  });
  return wrenches;
}

WideVec Articulation::Factor::absorb(Wrench& wrench, const WideVec& twist, const WideVec& arm) const {
  const WideVec share = whiten * (wrench.torque + twist);
  wrench.force = wrench.force - linear * share;
  wrench.torque = wrench.torque - angular * share + arm.cross(wrench.force);
  return share;
}

Response::Root Articulation::root_response(const Wrench& wrench, int lane) const {
  return root_whiten_.leftCols<3>() * wrench.torque.lane(lane) + root_whiten_.rightCols<3>() * wrench.force.lane(lane);
}

[[gnu::flatten]] void Articulation::add_all(PerTier<Wrench> wrenches, const PerTier<WideVec>& twists,
                                            Response& response) const {
  tiers_up([&](auto tier) {
    const WideVec share = factors_[tier].absorb(wrenches[tier], twists[tier], joints_.arms[tier]);
#pragma GCC unroll 3
    for (int lane = 0; lane < 3; ++lane) {
      if (kTiers[tier][lane] >= 0) response.add_at(kTiers[tier][lane], share.lane(lane));
    }
    Wrench& parent = wrenches[tier - 1];
    parent = {parent.torque + for_parents(wrenches[tier].torque, tier),
              parent.force + for_parents(wrenches[tier].force, tier)};
  });
  response.add_at_root(root_response(wrenches[0], kTrunkLane));
}

[[gnu::flatten]] void Articulation::add_along(int joint, Wrench wrench, WideVec twist,
                                              std::span<Response* const> responses) const {
  for (; joint != kPelvis; joint = kParent[joint], twist = WideVec()) {
    const auto [tier, lane] = kPlaces[joint];
    const Factor& all = factors_[tier];
    const Factor own{spread_lane(all.whiten, lane), spread_lane(all.angular, lane), spread_lane(all.linear, lane)};
    const WideVec share = own.absorb(wrench, twist, spread_lane(joints_.arms[tier], lane));
    for (int i = 0; i < std::ssize(responses); ++i) responses[i]->add_at(joint, share.lane(i));
  }
  for (int i = 0; i < std::ssize(responses); ++i) responses[i]->add_at_root(root_response(wrench, i));
}

void Articulation::add_impulses(int joint, const Vec3& point, const WideVec& impulses,
                                std::span<Response* const> responses) const {
  add_along(joint, {WideVec::all(point - state_.world.positions[joint]).cross(impulses), impulses}, WideVec(),
            responses);
}

void Articulation::add_spin(int joint, const Vec3& impulse, Response& response) const {
  add_along(joint, {WideVec::all(impulse), WideVec()}, WideVec(), std::array{&response});
}

void Articulation::add_twist(int joint, const Vec3& impulse, Response& response) const {
  add_along(joint, Wrench(), WideVec::all(impulse), std::array{&response});
}

[[gnu::flatten]] Articulation::Change Articulation::change_from(const Response& total) const {
  const Response::Root root = root_whiten_.transpose() * total.root();
  Change change;
  PerTier<WideVec> angular;
  PerTier<WideVec> linear;
  change.root = root.tail<3>();
  change.rates[0] = angular[0] = WideVec::all(root.head<3>());
  linear[0] = WideVec::all(change.root);
  tiers_down<1>([&](auto tier) {
    const WideVec carrier = of_parents(angular, tier);
    const Factor& f = factors_[tier];
    linear[tier] = of_parents(linear, tier) + carrier.cross(joints_.arms[tier]);
    const WideVec share = gathered(tier, [&](int joint) { return total.at(joint); });
    change.rates[tier] =
        f.whiten.transposed_times(share - f.angular.transposed() * carrier - f.linear.transposed() * linear[tier]);
    angular[tier] = carrier + change.rates[tier];
  });
  return change;
}

float Articulation::limit_torques(Response& total) {
  constexpr float kNegligible = 1e-8F;  // The square of an impulse.
  const Change change = change_from(total);
  PerTier<WideVec> twists;
  Wide largest{};
  for (int tier = 1; tier < kTierCount; ++tier) {
    Servo& servo = servos_[tier];
    const WideVec wanted = servo.impulse - change.rates[tier] * servo.gain;
    const WideVec more = wanted.no_longer_than(servo.limit) - wanted - servo.relief;
    const Wide square = more.dot(more);
    twists[tier] = more * (square < kNegligible ? Wide{} : widened(1));
    servo.relief = servo.relief + twists[tier];
    largest = square > largest ? square : largest;
  }
  const float most = std::max({largest[0], largest[1], largest[2]});
  if (most < kNegligible) return 0;
  add_all(PerTier<Wrench>(), twists, total);
  return std::sqrt(most);
}

[[gnu::flatten]] void Articulation::end_step(const Response& total) {
  const Change change = change_from(total);
  state_.root_velocity += change.root;
  state_.pose.root += seconds_ * state_.root_velocity;
  tiers_down([&](auto tier) {
    WideVec gained = change.rates[tier];
    if constexpr (tier > 0) {
      const Servo& servo = servos_[tier];
      scatter(tier, (servo.impulse - gained * servo.gain + servo.relief) * (1 / seconds_), torques_);
      gained = of_parents(joints_.axes, tier).transposed() * gained;
    }
    const WideVec rate = joints_.rates[tier] = (joints_.rates[tier] + gained).no_longer_than(widened(kFastestJoint));
    const WideVec half = rate * (seconds_ / 2);
    const WideQuat turn{half * (1 + half.dot(half) / 3), widened(1)};
    joints_.rotations[tier] = (turn * joints_.rotations[tier]).normalised();
    scatter(tier, rate, state_.rates);
    scatter(tier, joints_.rotations[tier], state_.pose.rotations);
  });
  joints_.derive(links_, state_);
}

Mat3 Articulation::axes(int joint) const { return in_lane(joints_.axes[kPlaces[joint].tier], kPlaces[joint].lane); }

Vec3 Articulation::centre(int joint) const {
  return state_.world.positions[joint] + joints_.centres[kPlaces[joint].tier].lane(kPlaces[joint].lane);
}

Vec3 Articulation::velocity_at(int joint, const Vec3& point) const {
  return state_.velocities[joint] + state_.spins[joint].cross(point - state_.world.positions[joint]);
}

}  // namespace understudy

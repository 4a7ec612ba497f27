#include "core/physics/articulation.h"

#include <algorithm>

namespace understudy {
namespace {

constexpr float kArmature = 0.01F;      // kg m^2 in each joint: keeps limp light links stable at this step size.
constexpr float kJointFriction = 0.4F;  // N m s / rad of tissue damping, whatever the muscles do.
constexpr float kFastestJoint = 35;     // rad/s.

constexpr Eigen::Index slot_of(int joint) { return 3 + 3 * (joint > kRightFoot ? joint - 2 : joint); }

Mat3 cross_matrix(const Vec3& v) {
  Mat3 m;
  m << 0, -v.z(), v.y(), v.z(), 0, -v.x(), -v.y(), v.x(), 0;
  return m;
}

/// The inverse of L, where L L^T is the matrix. Unrolled, it is several times faster than Eigen's at these sizes.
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

Vec3 no_longer_than(const Vec3& v, float length) {
  const float square = v.squaredNorm();
  return square > length * length ? Vec3(v * (length / std::sqrt(square))) : v;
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
  derive(anatomy_, state_);
}

// Here and below, the compiler would else leave Eigen's 3 x 3 products as calls.
[[gnu::flatten]] Articulation::Response Articulation::begin_step(const Drive& drive, float seconds) {
  seconds_ = seconds;
  for (const int joint : kLinks) axes_[joint] = state_.world.rotations[joint].toRotationMatrix();
  set_servos(drive);
  factor();

  Response total = Response::Zero();
  PerJoint<Wrench> wrenches = free_impulses(drive);
  for (int i = kLinkCount - 1; i > 0; --i) {
    const int joint = kLinks[i];
    const Vec3 friction = seconds * kJointFriction * (state_.spins[joint] - state_.spins[kParent[joint]]);
    const Wrench passed = absorb(joint, wrenches[joint], servos_[joint].impulse - friction, total);
    wrenches[kParent[joint]].torque += passed.torque;
    wrenches[kParent[joint]].force += passed.force;
  }
  carry_to_root(kPelvis, wrenches[kPelvis], total);
  return total;
}

void Articulation::set_servos(const Drive& drive) {
  const PerJoint<Link>& links = anatomy_.links;
  for (int i = 1; i < kLinkCount; ++i) {
    const int joint = kLinks[i];
    const float strength = drive.strength * drive.tone[joint];
    // A weak muscle is also a soft one, or its limit would hold it saturated all the time.
    const float tone = std::min(1.F, 2 * strength);
    const float stiffness = links[joint].stiffness * drive.stiffness * tone;
    const float damping = links[joint].damping * drive.damping * tone;
    const Quat turn = anatomy_.within_limits(joint, drive.targets[joint]) * state_.pose.rotations[joint].conjugate();
    const Vec3 error = turn.vec() * (turn.w() < 0 ? -2.F : 2.F);
    const Vec3& rate = state_.rates[joint];
    const Vec3 torque = stiffness * (error - seconds_ * rate) + damping * (drive.rates[joint] - rate);
    servos_[joint] = {seconds_ * (axes_[kParent[joint]] * torque + drive.torques[joint]), Vec3::Zero(),
                      seconds_ * (damping + seconds_ * stiffness), seconds_ * links[joint].torque_limit * strength};
  }
}

void Articulation::factor() {
  // Each articulated inertia is [a b; b^T c], angular parts first.
  struct Inertia {
    Mat3 a, b, c;
  };
  const PerJoint<Link>& links = anatomy_.links;
  PerJoint<Inertia> inertias;
  for (const int joint : kLinks) {
    const Link& link = links[joint];
    const Vec3 arm = axes_[joint] * link.centre;
    const Mat3 scaled = axes_[joint] * link.inertia.asDiagonal();
    Mat3 a = scaled * axes_[joint].transpose() - link.mass * arm * arm.transpose();
    a.diagonal().array() += link.mass * arm.squaredNorm();
    inertias[joint] = {a, cross_matrix(link.mass * arm), link.mass * Mat3::Identity()};
  }
  for (int i = kLinkCount - 1; i > 0; --i) {
    const int joint = kLinks[i];
    const Inertia& own = inertias[joint];
    Factor& f = factors_[joint];
    Mat3 pivot = own.a;
    pivot.diagonal().array() += servos_[joint].gain + kArmature + seconds_ * kJointFriction;
    f.whiten = inverse_cholesky<3>(pivot);
    f.angular = own.a * f.whiten.transpose();
    f.linear = (f.whiten * own.b).transpose();
    f.arm = state_.world.positions[joint] - state_.world.positions[kParent[joint]];

    const Mat3 shift = cross_matrix(f.arm);
    const Mat3 b = own.b - f.angular * f.linear.transpose();
    const Mat3 c = own.c - f.linear * f.linear.transpose();
    const Mat3 shifted_b = b + shift * c;
    Inertia& parent = inertias[kParent[joint]];
    parent.a += own.a - f.angular * f.angular.transpose() + shift * b.transpose() - shifted_b * shift;
    parent.b += shifted_b;
    parent.c += c;
  }
  const Inertia& root = inertias[kPelvis];
  Eigen::Matrix<float, 6, 6> matrix;
  matrix << root.a, root.b, root.b.transpose(), root.c;
  root_whiten_ = inverse_cholesky<6>(matrix);
}

PerJoint<Articulation::Wrench> Articulation::free_impulses(const Drive& drive) const {
  const PerJoint<Link>& links = anatomy_.links;
  PerJoint<Wrench> wrenches;
  // How each joint accelerates if no joint's rate changes. Gravity is an upward acceleration of the pelvis.
  PerJoint<Vec3> angular;
  PerJoint<Vec3> linear;
  angular[kPelvis].setZero();
  linear[kPelvis] = {0, kGravity, 0};
  for (const int joint : kLinks) {
    const Vec3& spin = state_.spins[joint];
    if (const int parent = kParent[joint]; parent >= 0) {
      const Vec3& carrier = state_.spins[parent];
      const Vec3& arm = factors_[joint].arm;
      angular[joint] = angular[parent] + carrier.cross(spin);
      linear[joint] = linear[parent] + angular[parent].cross(arm) + carrier.cross(carrier.cross(arm));
    }
    const Mat3& axes = axes_[joint];
    const Link& link = links[joint];
    const Vec3 arm = axes * link.centre;
    Vec3 force = -link.mass * (linear[joint] + angular[joint].cross(arm) + spin.cross(spin.cross(arm)));
    const Vec3 own_spin = axes.transpose() * spin;
    Vec3 torque = -(axes * (link.inertia.cwiseProduct(axes.transpose() * angular[joint]) +
                            own_spin.cross(link.inertia.cwiseProduct(own_spin))));
    force += drive.forces[joint];
    if (joint == kPelvis) {
      force += drive.assist_force;
      torque += drive.assist_torque;
    }
    wrenches[joint] = {seconds_ * (torque + arm.cross(force)), seconds_ * force};
  }
  return wrenches;
}

[[gnu::flatten]] Articulation::Wrench Articulation::absorb(int joint, const Wrench& wrench, const Vec3& twist,
                                                           Response& response) const {
  const Factor& f = factors_[joint];
  const Vec3 share = f.whiten * (wrench.torque + twist);
  response.segment<3>(slot_of(joint)) += share;
  const Vec3 force = wrench.force - f.linear * share;
  return {wrench.torque - f.angular * share + f.arm.cross(force), force};
}

[[gnu::flatten]] void Articulation::carry_to_root(int joint, Wrench wrench, Response& response) const {
  for (; joint != kPelvis; joint = kParent[joint]) wrench = absorb(joint, wrench, Vec3::Zero(), response);
  response.head<6>() += root_whiten_.leftCols<3>() * wrench.torque + root_whiten_.rightCols<3>() * wrench.force;
}

void Articulation::add_impulse(int joint, const Vec3& point, const Vec3& impulse, Response& response) const {
  carry_to_root(joint, {(point - state_.world.positions[joint]).cross(impulse), impulse}, response);
}

void Articulation::add_spin(int joint, const Vec3& impulse, Response& response) const {
  carry_to_root(joint, {impulse, Vec3::Zero()}, response);
}

void Articulation::add_twist(int joint, const Vec3& impulse, Response& response) const {
  carry_to_root(kParent[joint], absorb(joint, {}, impulse, response), response);
}

[[gnu::flatten]] Articulation::Change Articulation::change_from(const Response& total) const {
  const Eigen::Matrix<float, 6, 1> root = root_whiten_.transpose() * total.head<6>();
  Change change;
  PerJoint<Vec3> angular;
  PerJoint<Vec3> linear;
  change.rates[kPelvis] = angular[kPelvis] = root.head<3>();
  change.root = linear[kPelvis] = root.tail<3>();
  for (int i = 1; i < kLinkCount; ++i) {
    const int joint = kLinks[i];
    const Vec3& carrier = angular[kParent[joint]];
    const Factor& f = factors_[joint];
    linear[joint] = linear[kParent[joint]] + carrier.cross(f.arm);
    const Vec3 left =
        total.segment<3>(slot_of(joint)) - f.angular.transpose() * carrier - f.linear.transpose() * linear[joint];
    change.rates[joint] = f.whiten.transpose() * left;
    angular[joint] = carrier + change.rates[joint];
  }
  return change;
}

Vec3 Articulation::servo_impulse(int joint, const Change& change) const {
  return servos_[joint].impulse - servos_[joint].gain * change.rates[joint];
}

float Articulation::limit_torques(Response& total) {
  const Change change = change_from(total);
  float largest = 0;
  for (int i = 1; i < kLinkCount; ++i) {
    Servo& servo = servos_[kLinks[i]];
    const Vec3 wanted = servo_impulse(kLinks[i], change);
    const Vec3 more = no_longer_than(wanted, servo.limit) - wanted - servo.relief;
    if (more.squaredNorm() < 1e-8F) continue;
    servo.relief += more;
    add_twist(kLinks[i], more, total);
    largest = std::max(largest, more.norm());
  }
  return largest;
}

[[gnu::flatten]] void Articulation::end_step(const Response& total) {
  const Change change = change_from(total);
  state_.root_velocity += change.root;
  state_.pose.root += seconds_ * state_.root_velocity;
  for (const int joint : kLinks) {
    Vec3& rate = state_.rates[joint];
    if (joint == kPelvis) {
      rate += change.rates[joint];
    } else {
      rate += axes_[kParent[joint]].transpose() * change.rates[joint];
      torques_[joint] = (servo_impulse(joint, change) + servos_[joint].relief) / seconds_;
    }
    rate = no_longer_than(rate, kFastestJoint);
    const Vec3 half = rate * seconds_ / 2;
    const Vec3 tangent = half * (1 + half.squaredNorm() / 3);
    Quat& rotation = state_.pose.rotations[joint];
    rotation = (Quat(1, tangent.x(), tangent.y(), tangent.z()) * rotation).normalized();
    if (rotation.w() < 0) rotation.coeffs() *= -1;
  }
  derive(anatomy_, state_);
}

Vec3 Articulation::velocity_at(int joint, const Vec3& point) const {
  return state_.velocities[joint] + state_.spins[joint].cross(point - state_.world.positions[joint]);
}

}  // namespace understudy

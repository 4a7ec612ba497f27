#include "core/physics/actor_solver.h"

#include <algorithm>

namespace understudy {
namespace {

constexpr float kSlop = 0.0005F;          // Metres of overlap left alone, so that resting contacts persist.
constexpr float kRecovery = 0.4F;         // The share of an overlap undone in a step.
constexpr float kFastestRecovery = 0.4F;  // m/s.
constexpr float kSurprise = 0.015F;       // Metres by which a gap may close faster than its speed foretells.
constexpr float kWarmStart = 0.95F;

/// The least separating speed that keeps a gap from closing past zero.
float least_speed(float gap, float seconds) {
  return gap > 0 ? -gap / seconds : std::min(kRecovery * std::max(0.F, -gap - kSlop) / seconds, kFastestRecovery);
}

}  // namespace

void ActorSolver::include(Articulation& body, const Drive& drive, const std::vector<btPersistentManifold*>& manifolds) {
  body_ = &body;
  drive_ = &drive;
  manifolds_ = &manifolds;
}

btScalar ActorSolver::solveGroupCacheFriendlySetup(btCollisionObject** bodies, int body_count,
                                                   btPersistentManifold** manifolds, int manifold_count,
                                                   btTypedConstraint** constraints, int constraint_count,
                                                   const btContactSolverInfo& info, btIDebugDraw* drawer) {
  btSequentialImpulseConstraintSolver::solveGroupCacheFriendlySetup(bodies, body_count, manifolds, manifold_count,
                                                                    constraints, constraint_count, info, drawer);
  total_ = body_->begin_step(*drive_, info.m_timeStep);
  rows_.clear();
  contacts_.clear();
  add_joint_limits(info.m_timeStep);
  for (btPersistentManifold* manifold : *manifolds_) {
    for (int i = 0; i < manifold->getNumContacts(); ++i)
      add_contact(*manifold, manifold->getContactPoint(i), info.m_timeStep);
  }
  return 0;
}

void ActorSolver::add_joint_limits(float seconds) {
  constexpr float kNear = 0.02F;  // In the units of a quaternion's vector part: about two degrees.
  const BodyState& state = body_->state();
  const PerJoint<Link>& links = body_->anatomy().links;
  for (int i = 1; i < kLinkCount; ++i) {
    const int joint = kLinks[i];
    const Quat& q = state.pose.rotations[joint];
    const Vec3 speeds = (q.w() * state.rates[joint] + state.rates[joint].cross(q.vec())) / 2;
    for (int axis = 0; axis < 3; ++axis) {
      const float below = q.vec()[axis] - links[joint].lowest[axis];
      const float above = links[joint].highest[axis] - q.vec()[axis];
      const float sign = below < above ? 1 : -1;
      const float gap = std::min(below, above);
      if (gap + 2 * seconds * std::min(0.F, sign * speeds[axis]) > kNear) continue;
      const Vec3 unit = Vec3::Unit(axis);
      Row& row = rows_.emplace_back();
      row.response.setZero();
      body_->add_twist(joint, state.world.rotations[kParent[joint]] * (sign / 2 * (q.w() * unit + q.vec().cross(unit))),
                       row.response);
      row.shortfall = least_speed(gap, seconds) - sign * speeds[axis];
      row.mass = 1 / (row.response.squaredNorm() + 1e-4F);
    }
  }
  limit_count_ = static_cast<int>(rows_.size());
}

void ActorSolver::add_contact(const btPersistentManifold& manifold, btManifoldPoint& point, float seconds) {
  const bool link_first = joint_of(*manifold.getBody0()) >= 0;
  const int joint = joint_of(*(link_first ? manifold.getBody0() : manifold.getBody1()));
  const btCollisionObject& other = *(link_first ? manifold.getBody1() : manifold.getBody0());
  const Vec3 place = from_bullet(link_first ? point.m_positionWorldOnA : point.m_positionWorldOnB);
  const Vec3 normal = from_bullet(link_first ? point.m_normalWorldOnB : -point.m_normalWorldOnB);
  const float closing = std::min(0.F, body_->velocity_at(joint, place).dot(normal));
  if (other.isStaticObject() && point.getDistance() + 1.5F * seconds * closing > kSurprise) {
    point.m_appliedImpulse = point.m_appliedImpulseLateral1 = point.m_appliedImpulseLateral2 = 0;
    return;
  }

  const float friction = joint_of(other) >= 0 ? 0 : point.m_combinedFriction;
  contacts_.push_back({&point, joint, static_cast<int>(rows_.size()), friction});
  add_row(joint, other, place, normal, seconds);
  rows_.back().shortfall += least_speed(point.getDistance(), seconds);
  set_impulse(rows_.back(), kWarmStart * point.m_appliedImpulse);
  if (friction == 0) return;
  btVector3 first;
  btVector3 second;
  btPlaneSpace1(to_bullet(normal), first, second);
  add_row(joint, other, place, from_bullet(first), seconds);
  set_impulse(rows_.back(), kWarmStart * point.m_appliedImpulseLateral1);
  add_row(joint, other, place, from_bullet(second), seconds);
  set_impulse(rows_.back(), kWarmStart * point.m_appliedImpulseLateral2);
}

void ActorSolver::add_row(int joint, const btCollisionObject& other, const Vec3& place, const Vec3& direction,
                          float seconds) {
  Row& row = rows_.emplace_back();
  row.direction = direction;
  row.response.setZero();
  body_->add_impulse(joint, place, direction, row.response);
  row.shortfall = -body_->velocity_at(joint, place).dot(direction);
  float yielding = 1e-5F;
  if (joint_of(other) >= 0) {
    body_->add_impulse(joint_of(other), place, -direction, row.response);
    row.shortfall += body_->velocity_at(joint_of(other), place).dot(direction);
  } else if (const btRigidBody* prop = btRigidBody::upcast(&other); prop != nullptr && !prop->isStaticObject()) {
    // Bullet's manifolds hold const pointers to the bodies that its own solver changes.
    row.prop = getOrInitSolverBody(const_cast<btRigidBody&>(*prop), seconds);
    const btVector3 arm = to_bullet(place) - prop->getCenterOfMassPosition();
    row.prop_lever = to_bullet(direction).cross(arm);
    row.prop_spin = prop->getInvInertiaTensorWorld() * row.prop_lever;
    yielding += prop->getInvMass() + row.prop_spin.dot(row.prop_lever);
    btVector3 velocity;
    m_tmpSolverBodyPool[row.prop].getVelocityInLocalPointNoDelta(arm, velocity);
    row.shortfall += from_bullet(velocity).dot(direction);
  }
  row.mass = 1 / (row.response.squaredNorm() + yielding);
}

float ActorSolver::wanted_impulse(const Row& row) const {
  float gained = row.response.dot(total_);
  if (row.prop >= 0) {
    const btSolverBody& prop = m_tmpSolverBodyPool[row.prop];
    gained +=
        row.prop_lever.dot(prop.m_deltaAngularVelocity) - row.direction.dot(from_bullet(prop.m_deltaLinearVelocity));
  }
  return row.impulse + row.mass * (row.shortfall - gained);
}

float ActorSolver::set_impulse(Row& row, float impulse) {
  const float change = impulse - row.impulse;
  if (change == 0) return 0;
  row.impulse = impulse;
  total_ += change * row.response;
  if (row.prop >= 0) {
    btSolverBody& prop = m_tmpSolverBodyPool[row.prop];
    prop.internalApplyImpulse(-to_bullet(row.direction) * prop.internalGetInvMass(), row.prop_spin, change);
  }
  return change * change / (row.mass * row.mass);
}

btScalar ActorSolver::solveSingleIteration(int iteration, btCollisionObject** bodies, int body_count,
                                           btPersistentManifold** manifolds, int manifold_count,
                                           btTypedConstraint** constraints, int constraint_count,
                                           const btContactSolverInfo& info, btIDebugDraw* drawer) {
  constexpr int kTorqueCheckInterval = 3;  // Iterations.
  constexpr int kLastTorqueChecks = 8;
  constexpr float kSlightRelief = 0.02F;  // N m s.
  float residual = 0;
  if (body_count > 0) {
    residual = btSequentialImpulseConstraintSolver::solveSingleIteration(
        iteration, bodies, body_count, manifolds, manifold_count, constraints, constraint_count, info, drawer);
  }
  const auto push_apart = [&](Row& row) {
    residual = std::max(residual, set_impulse(row, std::max(0.F, wanted_impulse(row))));
  };
  for (int i = 0; i < limit_count_; ++i) push_apart(rows_[i]);
  for (const Contact& contact : contacts_) push_apart(rows_[contact.row]);
  for (const Contact& contact : contacts_) {
    if (contact.friction == 0) continue;
    const float most = contact.friction * rows_[contact.row].impulse;
    Row& first = rows_[contact.row + 1];
    Row& second = rows_[contact.row + 2];
    Vec2 grip = Vec2::Zero();
    if (most > 0) {
      grip = {wanted_impulse(first), wanted_impulse(second)};
      if (grip.squaredNorm() > most * most) grip *= most / grip.norm();
    }
    residual = std::max({residual, set_impulse(first, grip.x()), set_impulse(second, grip.y())});
  }
  if ((info.m_numIterations - iteration) % kTorqueCheckInterval == 1 ||
      residual <= info.m_leastSquaresResidualThreshold) {
    const float relief = body_->limit_torques(total_);
    residual = std::max(residual, 0.01F * relief * relief);
    // If the iterations run out, the torque limits have the last word.
    for (int pass = 0; iteration + 1 == info.m_numIterations && pass < kLastTorqueChecks; ++pass) {
      if (body_->limit_torques(total_) < kSlightRelief) break;
    }
  }
  return residual;
}

btScalar ActorSolver::solveGroupCacheFriendlyFinish(btCollisionObject** bodies, int body_count,
                                                    const btContactSolverInfo& info) {
  forget_forces();
  for (const Contact& contact : contacts_) {
    contact.point->m_appliedImpulse = rows_[contact.row].impulse;
    if (rows_[contact.row].prop >= 0) blow_ = std::max(blow_, rows_[contact.row].impulse / info.m_timeStep);
    if (contact.friction == 0) continue;
    contact.point->m_appliedImpulseLateral1 = rows_[contact.row + 1].impulse;
    contact.point->m_appliedImpulseLateral2 = rows_[contact.row + 2].impulse;
    for (int i = contact.row; i < contact.row + 3; ++i) {
      contact_forces_[contact.joint] += rows_[i].direction * (rows_[i].impulse / info.m_timeStep);
    }
  }
  body_->end_step(total_);
  return btSequentialImpulseConstraintSolver::solveGroupCacheFriendlyFinish(bodies, body_count, info);
}

}  // namespace understudy

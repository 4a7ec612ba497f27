#include "core/physics/actor_solver.h"

#include <algorithm>

namespace understudy {
namespace {

constexpr float kSlop = 0.0005F;          // Metres of overlap left alone, so that resting contacts persist.
constexpr float kRecovery = 0.4F;         // The share of an overlap undone in a step.
constexpr float kFastestRecovery = 0.4F;  // m/s.
constexpr float kSurprise = 0.015F;       // Metres by which a gap may close faster than its speed foretells.
constexpr float kWarmStart = 0.95F;
constexpr float kClothFriction = 0.6F;  // Between two bodies.

/// The least separating speed that keeps a gap from closing past zero.
float least_speed(float gap, float seconds) {
  return gap > 0 ? -gap / seconds : std::min(kRecovery * std::max(0.F, -gap - kSlop) / seconds, kFastestRecovery);
}

}  // namespace

void ActorSolver::include(std::deque<SimulatedBody>& bodies, const Grasps& hands,
                          const std::vector<btPersistentManifold*>& manifolds) {
  bodies_ = &bodies;
  hands_ = &hands;
  manifolds_ = &manifolds;
}

btScalar ActorSolver::solveGroupCacheFriendlySetup(btCollisionObject** bodies, int body_count,
                                                   btPersistentManifold** manifolds, int manifold_count,
                                                   btTypedConstraint** constraints, int constraint_count,
                                                   const btContactSolverInfo& info, btIDebugDraw* drawer) {
  btSequentialImpulseConstraintSolver::solveGroupCacheFriendlySetup(bodies, body_count, manifolds, manifold_count,
                                                                    constraints, constraint_count, info, drawer);
  totals_.clear();
  rows_.clear();
  reactions_.clear();
  contacts_.clear();
  ties_.clear();
  for (int body = 0; body < std::ssize(*bodies_); ++body) {
    totals_.push_back(articulation(body).begin_step((*bodies_)[body].drive, info.m_timeStep));
    add_joint_limits(body, info.m_timeStep);
  }
  for (btPersistentManifold* manifold : *manifolds_) {
    for (int i = 0; i < manifold->getNumContacts(); ++i)
      add_contact(*manifold, manifold->getContactPoint(i), info.m_timeStep);
  }
  for (const Grasp& grasp : hands_->grasps()) add_grasp(grasp, info.m_timeStep);
  return 0;
}

void ActorSolver::add_joint_limits(int body, float seconds) {
  constexpr float kNear = 0.02F;  // In the units of a quaternion's vector part: about two degrees.
  const BodyState& state = articulation(body).state();
  const PerJoint<Link>& links = articulation(body).anatomy().links;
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
      Row& row = rows_.emplace_back(body, Vec3::Zero());
      articulation(body).add_twist(
          joint, state.world.rotations[kParent[joint]] * (sign / 2 * (q.w() * unit + q.vec().cross(unit))),
          row.response);
      row.shortfall = least_speed(gap, seconds) - sign * speeds[axis];
      row.mass = 1 / (row.response.dot(row.response) + 1e-4F);
    }
  }
  limit_count_ = static_cast<int>(rows_.size());
}

ActorSolver::Side ActorSolver::side_of(const btCollisionObject& object) {
  if (joint_of(object) >= 0) return {body_of(object), joint_of(object)};
  return {-1, -1, object.isStaticObject() ? nullptr : btRigidBody::upcast(&object)};
}

void ActorSolver::add_contact(const btPersistentManifold& manifold, btManifoldPoint& point, float seconds) {
  const bool link_first = joint_of(*manifold.getBody0()) >= 0;
  const Side own = side_of(*(link_first ? manifold.getBody0() : manifold.getBody1()));
  const btCollisionObject& object = *(link_first ? manifold.getBody1() : manifold.getBody0());
  const Side other = side_of(object);
  const Vec3 place = from_bullet(link_first ? point.m_positionWorldOnA : point.m_positionWorldOnB);
  const Vec3 normal = from_bullet(link_first ? point.m_normalWorldOnB : -point.m_normalWorldOnB);
  const float closing = std::min(0.F, articulation(own.body).velocity_at(own.joint, place).dot(normal));
  if (object.isStaticObject() ? point.getDistance() + 1.5F * seconds * closing > kSurprise
                              : hands_->passes_through(own.body, own.joint, object)) {
    point.m_appliedImpulse = point.m_appliedImpulseLateral1 = point.m_appliedImpulseLateral2 = 0;
    return;
  }

  const float friction = other.body == own.body ? 0 : other.body >= 0 ? kClothFriction : point.m_combinedFriction;
  contacts_.push_back({&point, own, other, static_cast<int>(rows_.size()), friction});
  btVector3 first;
  btVector3 second;
  btPlaneSpace1(to_bullet(normal), first, second);
  const std::array directions = {normal, from_bullet(first), from_bullet(second)};
  add_rows(own, other, place, std::span(directions).first(friction == 0 ? 1 : 3), seconds);
  const auto rows = std::span(rows_).subspan(contacts_.back().row);
  rows[0].shortfall += least_speed(point.getDistance(), seconds);
  const std::array before = {point.m_appliedImpulse, point.m_appliedImpulseLateral1, point.m_appliedImpulseLateral2};
  for (std::size_t i = 0; i < rows.size(); ++i) set_impulse(rows[i], kWarmStart * before[i]);
}

void ActorSolver::add_rows(const Side& own, const Side& other, const Vec3& place, std::span<const Vec3> directions,
                           float seconds) {
  const std::size_t count = directions.size();
  const bool between_bodies = other.body >= 0 && other.body != own.body;
  for (const Vec3& direction : directions) {
    rows_.emplace_back(own.body, direction);
    if (!between_bodies) continue;
    rows_.back().reaction = static_cast<int>(reactions_.size());
    reactions_.push_back({{}, other.body});
  }
  const auto rows = std::span(rows_).last(count);
  std::array<Response*, 3> responses{};
  for (std::size_t i = 0; i < count; ++i) responses[i] = &rows[i].response;
  const WideVec impulses = WideVec::of([&](std::size_t lane) { return directions[std::min(lane, count - 1)]; });
  articulation(own.body).add_impulses(own.joint, place, impulses, std::span(responses).first(count));
  Vec3 velocity = articulation(own.body).velocity_at(own.joint, place);
  if (other.body >= 0) {
    for (std::size_t i = 0; between_bodies && i < count; ++i) responses[i] = &reactions_[rows[i].reaction].response;
    articulation(other.body).add_impulses(other.joint, place, impulses * -1, std::span(responses).first(count));
    velocity -= articulation(other.body).velocity_at(other.joint, place);
  }
  for (Row& row : rows) {
    row.shortfall = -velocity.dot(row.direction);
    float yielding = 1e-5F + row.response.dot(row.response);
    if (between_bodies) yielding += reactions_[row.reaction].response.dot(reactions_[row.reaction].response);
    if (other.prop != nullptr) yielding += join_prop(row, *other.prop, place, seconds);
    row.mass = 1 / yielding;
  }
}

float ActorSolver::join_prop(Row& row, const btRigidBody& prop, const Vec3& place, float seconds) {
  // Bullet's manifolds hold const pointers to the bodies that its own solver changes.
  row.prop = getOrInitSolverBody(const_cast<btRigidBody&>(prop), seconds);
  const btVector3 arm = to_bullet(place) - prop.getCenterOfMassPosition();
  row.prop_lever = to_bullet(row.direction).cross(arm);
  row.prop_spin = prop.getInvInertiaTensorWorld() * row.prop_lever;
  btVector3 velocity;
  m_tmpSolverBodyPool[row.prop].getVelocityInLocalPointNoDelta(arm, velocity);
  row.shortfall += from_bullet(velocity).dot(row.direction);
  return prop.getInvMass() + row.prop_spin.dot(row.prop_lever);
}

void ActorSolver::add_spin_row(const Side& own, const btRigidBody& prop, const Vec3& axis, float seconds) {
  Row& row = rows_.emplace_back(own.body, Vec3::Zero());
  articulation(own.body).add_spin(own.joint, axis, row.response);
  row.prop = getOrInitSolverBody(const_cast<btRigidBody&>(prop), seconds);
  row.prop_lever = -to_bullet(axis);
  row.prop_spin = prop.getInvInertiaTensorWorld() * row.prop_lever;
  row.shortfall = (from_bullet(prop.getAngularVelocity()) - articulation(own.body).state().spins[own.joint]).dot(axis);
  row.mass = 1 / (row.response.dot(row.response) + row.prop_spin.dot(row.prop_lever));
}

void ActorSolver::add_grasp(const Grasp& grasp, float seconds) {
  constexpr float kMending = 0.6F;       // The share of a grasp's stretch that is undone in a step.
  constexpr float kFingersLever = 0.1F;  // Metres.
  const auto wrist = [this](const Holder& hand) {
    const WorldPose& world = articulation(hand.actor).state().world;
    return Transform{world.positions[wrist_of(hand)], world.rotations[wrist_of(hand)]};
  };
  const Side own{grasp.hand.actor, wrist_of(grasp.hand)};
  const Side other =
      grasp.prop != nullptr ? side_of(grasp.prop->body()) : Side{grasp.other.actor, wrist_of(grasp.other)};
  const Transform hand = wrist(grasp.hand);
  const Transform held = other.prop != nullptr ? from_bullet(other.prop->getWorldTransform()) : wrist(grasp.other);
  const Vec3 place = held.to_world(grasp.in_other);
  const Vec3 stretch = place - hand.to_world(grasp.in_hand.position);
  const Vec3 twist = rotation_vector(held.rotation * (hand.rotation * grasp.in_hand.rotation).conjugate());
  for (int axis = 0; axis < 3; ++axis) {
    ties_.push_back({static_cast<int>(rows_.size()), grasp.strength * seconds});
    add_rows(own, other, place, std::array{Vec3(Vec3::Unit(axis))}, seconds);
    rows_.back().shortfall += kMending * stretch[axis] / seconds;
    if (!grasp.rigid || other.prop == nullptr) continue;
    // About the prop's own axes, along which its inertia keeps the rows apart.
    const Vec3 about = held.rotation * Vec3::Unit(axis);
    ties_.push_back({static_cast<int>(rows_.size()), kFingersLever * grasp.strength * seconds});
    add_spin_row(own, *other.prop, about, seconds);
    rows_.back().shortfall += kMending * twist.dot(about) / seconds;
  }
}

[[gnu::flatten]] float ActorSolver::wanted_impulse(const Row& row) const {
  float gained = row.response.dot(totals_[row.body]);
  if (row.reaction >= 0) gained += reactions_[row.reaction].response.dot(totals_[reactions_[row.reaction].body]);
  if (row.prop >= 0) {
    const btSolverBody& prop = m_tmpSolverBodyPool[row.prop];
    gained +=
        row.prop_lever.dot(prop.m_deltaAngularVelocity) - row.direction.dot(from_bullet(prop.m_deltaLinearVelocity));
  }
  return row.impulse + row.mass * (row.shortfall - gained);
}

[[gnu::flatten]] float ActorSolver::set_impulse(Row& row, float impulse) {
  const float change = impulse - row.impulse;
  if (change == 0) return 0;
  row.impulse = impulse;
  totals_[row.body].add(change, row.response);
  if (row.reaction >= 0) totals_[reactions_[row.reaction].body].add(change, reactions_[row.reaction].response);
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
  for (const Tie& tie : ties_) {
    Row& row = rows_[tie.row];
    residual = std::max(residual, set_impulse(row, std::clamp(wanted_impulse(row), -tie.most, tie.most)));
  }
  if ((info.m_numIterations - iteration) % kTorqueCheckInterval == 1 ||
      residual <= info.m_leastSquaresResidualThreshold) {
    for (int body = 0; body < std::ssize(totals_); ++body) {
      const float relief = articulation(body).limit_torques(totals_[body]);
      residual = std::max(residual, 0.01F * relief * relief);
      // If the iterations run out, the torque limits have the last word.
      for (int pass = 0; iteration + 1 == info.m_numIterations && pass < kLastTorqueChecks; ++pass) {
        if (articulation(body).limit_torques(totals_[body]) < kSlightRelief) break;
      }
    }
  }
  return residual;
}

btScalar ActorSolver::solveGroupCacheFriendlyFinish(btCollisionObject** bodies, int body_count,
                                                    const btContactSolverInfo& info) {
  for (SimulatedBody& body : *bodies_) body.felt = {};
  for (const Contact& contact : contacts_) {
    SimulatedBody::Felt& felt = (*bodies_)[contact.own.body].felt;
    const Row& normal = rows_[contact.row];
    contact.point->m_appliedImpulse = normal.impulse;
    // What a foot meets has been kicked.
    const bool kicked = contact.own.joint == kLeftAnkle || contact.own.joint == kRightAnkle;
    if ((normal.prop >= 0 && !kicked) || normal.reaction >= 0)
      felt.blow = std::max(felt.blow, normal.impulse / info.m_timeStep);
    if (contact.friction == 0) continue;
    contact.point->m_appliedImpulseLateral1 = rows_[contact.row + 1].impulse;
    contact.point->m_appliedImpulseLateral2 = rows_[contact.row + 2].impulse;
    for (int i = contact.row; i < contact.row + 3; ++i) {
      const Vec3 force = rows_[i].direction * (rows_[i].impulse / info.m_timeStep);
      felt.forces[contact.own.joint] += force;
      if (normal.reaction < 0) continue;
      SimulatedBody::Felt& theirs = (*bodies_)[contact.other.body].felt;
      felt.jostles[contact.own.joint] += force;
      theirs.forces[contact.other.joint] -= force;
      theirs.jostles[contact.other.joint] -= force;
      theirs.blow = std::max(theirs.blow, normal.impulse / info.m_timeStep);
    }
  }
  for (int body = 0; body < std::ssize(totals_); ++body) articulation(body).end_step(totals_[body]);
  return btSequentialImpulseConstraintSolver::solveGroupCacheFriendlyFinish(bodies, body_count, info);
}

}  // namespace understudy

#pragma once

#include <vector>

#include "core/physics/articulation.h"
#include "core/physics/bullet_types.h"

namespace understudy {

/// Bullet's impulse solver with rows for the actor's contacts and joint limits. They are iterated together with the
/// props' rows, so a carried stack and the arms under it settle as one system.
class ActorSolver final : public btSequentialImpulseConstraintSolver {
 public:
  /// The next solveGroup also steps `body`. `manifolds` are those in which a link takes part.
  void include(Articulation& body, const Drive& drive, const std::vector<btPersistentManifold*>& manifolds);

  /// The force of the floor and the props on each link in the last step. N, world space.
  [[nodiscard]] const PerJoint<Vec3>& contact_forces() const { return contact_forces_; }
  /// The hardest that a free prop pressed on any link in the last step. N.
  [[nodiscard]] float blow() const { return blow_; }
  void feel(const PerJoint<Vec3>& forces) { contact_forces_ = forces; }
  void forget_forces() {
    contact_forces_.fill(Vec3::Zero());
    blow_ = 0;
  }

 private:
  /// One direction in which an impulse may act on the actor.
  struct Row {
    Articulation::Response response;
    Vec3 direction;        ///< Of the impulse on the link.
    btVector3 prop_lever;  ///< The angular impulse on the prop for a unit impulse.
    btVector3 prop_spin;   ///< The change of the prop's angular velocity for it.
    int prop = -1;         ///< The free prop's solver body, if there is one.
    float shortfall = 0;   ///< The wanted velocity less the velocity before any impulse.
    float mass = 0;
    float impulse = 0;
  };
  struct Contact {
    btManifoldPoint* point = nullptr;
    int joint = 0;
    int row = 0;         ///< The normal's. Two rows of friction follow unless `friction` is 0.
    float friction = 0;  ///< 0 between two links, so that a foot slips past the other leg.
  };

  btScalar solveGroupCacheFriendlySetup(btCollisionObject** bodies, int body_count, btPersistentManifold** manifolds,
                                        int manifold_count, btTypedConstraint** constraints, int constraint_count,
                                        const btContactSolverInfo& info, btIDebugDraw* drawer) override;
  btScalar solveSingleIteration(int iteration, btCollisionObject** bodies, int body_count,
                                btPersistentManifold** manifolds, int manifold_count, btTypedConstraint** constraints,
                                int constraint_count, const btContactSolverInfo& info, btIDebugDraw* drawer) override;
  btScalar solveGroupCacheFriendlyFinish(btCollisionObject** bodies, int body_count,
                                         const btContactSolverInfo& info) override;

  void add_contact(const btPersistentManifold& manifold, btManifoldPoint& point, float seconds);
  void add_row(int joint, const btCollisionObject& other, const Vec3& place, const Vec3& direction, float seconds);
  void add_joint_limits(float seconds);
  [[nodiscard]] float wanted_impulse(const Row& row) const;
  /// Gives the square of the change in the row's velocity.
  float set_impulse(Row& row, float impulse);

  Articulation* body_ = nullptr;
  const Drive* drive_ = nullptr;
  const std::vector<btPersistentManifold*>* manifolds_ = nullptr;
  Articulation::Response total_;
  std::vector<Row> rows_;  ///< The joint limits', then the contacts'.
  int limit_count_ = 0;
  std::vector<Contact> contacts_;
  PerJoint<Vec3> contact_forces_;
  float blow_ = 0;
};

}  // namespace understudy

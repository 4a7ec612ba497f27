#pragma once

#include <vector>

#include "core/physics/hands.h"

namespace understudy {

/// Bullet's impulse solver with rows for the actors' contacts, grasps and joint limits. They are iterated together with
/// the props' rows, so a carried stack and the arms under it settle as one system, as do two bodies that touch.
class ActorSolver final : public btSequentialImpulseConstraintSolver {
 public:
  /// The next solveGroup also steps `bodies`. `manifolds` are those in which a link takes part.
  void include(std::deque<SimulatedBody>& bodies, const Grasps& hands,
               const std::vector<btPersistentManifold*>& manifolds);

 private:
  /// One direction in which an impulse may act on a body.
  struct Row {
    Row(int of_body, Vec3 along) : body(of_body), direction(std::move(along)) {}

    Response response;
    int body;
    int reaction = -1;     ///< Its place in `reactions_`, if it acts between two bodies.
    Vec3 direction;        ///< Of the impulse on the link.
    btVector3 prop_lever;  ///< The angular impulse on the prop for a unit impulse.
    btVector3 prop_spin;   ///< The change of the prop's angular velocity for it.
    int prop = -1;         ///< The free prop's solver body, if there is one.
    float shortfall = 0;   ///< The wanted velocity less the velocity before any impulse.
    float mass = 0;
    float impulse = 0;
  };
  struct Reaction {
    Response response;
    int body = 0;
  };
  /// A link, or else a free prop, or else something fixed.
  struct Side {
    int body = -1;
    int joint = -1;
    const btRigidBody* prop = nullptr;
  };
  /// A row of a grasp.
  struct Tie {
    int row = 0;
    float most = 0;  ///< Its largest impulse, either way.
  };
  struct Contact {
    btManifoldPoint* point = nullptr;
    Side own;
    Side other;
    int row = 0;         ///< The normal's. Two rows of friction follow unless `friction` is 0.
    float friction = 0;  ///< 0 between two links of a body, so that a foot slips past the other leg.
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
  [[nodiscard]] static Side side_of(const btCollisionObject& object);
  /// A row for each of up to three directions.
  void add_rows(const Side& own, const Side& other, const Vec3& place, std::span<const Vec3> directions, float seconds);
  /// Gives how much the prop yields to the row.
  float join_prop(Row& row, const btRigidBody& prop, const Vec3& place, float seconds);
  /// A row for the turning of a link against a prop's.
  void add_spin_row(const Side& own, const btRigidBody& prop, const Vec3& axis, float seconds);
  void add_grasp(const Grasp& grasp, float seconds);
  void add_joint_limits(int body, float seconds);
  [[nodiscard]] Articulation& articulation(int body) const { return (*bodies_)[body].articulation; }
  [[nodiscard]] float wanted_impulse(const Row& row) const;
  /// Gives the square of the change in the row's velocity.
  float set_impulse(Row& row, float impulse);

  std::deque<SimulatedBody>* bodies_ = nullptr;
  const Grasps* hands_ = nullptr;
  const std::vector<btPersistentManifold*>* manifolds_ = nullptr;
  std::vector<Response> totals_;  ///< For each body.
  std::vector<Row> rows_;         ///< The joint limits', then the contacts' and the grasps'.
  std::vector<Reaction> reactions_;
  std::vector<Tie> ties_;
  int limit_count_ = 0;
  std::vector<Contact> contacts_;
};

}  // namespace understudy

#include "core/physics/simulation.h"

#include <BulletCollision/CollisionDispatch/btSimulationIslandManager.h>

#include <mutex>

#include "core/physics/broadphase.h"
#include "core/physics/floor_contacts.h"
#include "core/physics/near_misses.h"

namespace understudy {
namespace {

constexpr int kIterations = 20;
constexpr float kSettledSpeed = 2e-3F;  // m/s: the solver stops once no row changes by more.
constexpr int kFirstLinkGroup = 6;      // The lower bits of a collision filter are Bullet's own groups.

std::unique_ptr<btCollisionShape> link_shape(const Link& link) {
  if (link.shape == Link::Shape::Cuboid) {
    auto box = std::make_unique<btBoxShape>(to_bullet(link.half));
    box->setMargin(0.01F);
    return box;
  }
  const float radius = link.half.minCoeff();
  const float length = 2 * (link.half.maxCoeff() - radius);
  if (link.shape == Link::Shape::CapsuleX) return std::make_unique<btCapsuleShapeX>(radius, length);
  return std::make_unique<btCapsuleShape>(radius, length);
}

/// Bullet would go on with the null pointer that it gets when memory runs out.
void have_bullet_throw() {
  static std::once_flag once;
  std::call_once(once, btAlignedAllocSetCustom, static_cast<btAllocFunc*>([](std::size_t size) {
                   void* memory = std::malloc(size);
                   if (memory == nullptr) throw std::bad_alloc();
                   return memory;
                 }),
                 nullptr);
}

btDefaultCollisionConstructionInfo small_pools() {
  have_bullet_throw();
  btDefaultCollisionConstructionInfo info;
  info.m_defaultMaxPersistentManifoldPoolSize = 128;
  info.m_defaultMaxCollisionAlgorithmPoolSize = 128;
  return info;
}

}  // namespace

class Simulation::Engine {
 public:
  Engine() {
    dispatcher_.setDispatcherFlags(0);  // The same contact distance for small shapes as for large.
    dispatcher_.setNearCallback(collide_unless_apart);
    register_floor_contacts(dispatcher_);
    dynamics.setGravity({0, -kGravity, 0});
    dynamics.setForceUpdateAllAabbs(false);
    btContactSolverInfo& info = dynamics.getSolverInfo();
    info.m_numIterations = kIterations;
    info.m_leastSquaresResidualThreshold = kSettledSpeed * kSettledSpeed;
    info.m_solverMode |= SOLVER_USE_2_FRICTION_DIRECTIONS;

    floor_.setCollisionShape(&floor_shape_);
    floor_.setFriction(1);
    floor_.setActivationState(ISLAND_SLEEPING);
    dynamics.addCollisionObject(&floor_);
    // Only a link near the floor needs testing against it.
    broadphase_.setAabb(floor_.getBroadphaseHandle(), {-kFarthestBody, -kFarthestBody, -kFarthestBody},
                        {kFarthestBody, 0.08F, kFarthestBody}, &dispatcher_);
  }

  void step(std::deque<SimulatedBody>& bodies, const Grasps& hands) {
    solver.include(bodies, hands, link_manifolds_);
    dynamics.stepSimulation(kStepSeconds, 0);
    place_links(bodies);
  }

  [[gnu::flatten]] void place_links(const std::deque<SimulatedBody>& bodies) {
    for (Collider& collider : colliders_) {
      const Articulation& body = bodies[body_of(collider.object)].articulation;
      const int joint = joint_of(collider.object);
      const Mat3 m = body.axes(joint);
      const btMatrix3x3 axes(m(0, 0), m(0, 1), m(0, 2), m(1, 0), m(1, 1), m(1, 2), m(2, 0), m(2, 1), m(2, 2));
      collider.object.setWorldTransform(btTransform(axes, to_bullet(body.centre(joint))));
    }
  }

  void forget_contacts() {
    for (int i = 0; i < dispatcher_.getNumManifolds(); ++i) dispatcher_.getManifoldByIndexInternal(i)->clearManifold();
  }

 private:
  /// Hands the solver everything that is awake at once, with the actors' contacts set apart.
  class Dynamics final : public btDiscreteDynamicsWorld {
   public:
    explicit Dynamics(Engine& engine)
        : btDiscreteDynamicsWorld(&engine.dispatcher_, &engine.broadphase_, &engine.solver, &engine.configuration_),
          link_manifolds_(engine.link_manifolds_) {}

    void calculateSimulationIslands() override {
      if (m_nonStaticRigidBodies.size() == 0) return;
      btDiscreteDynamicsWorld::calculateSimulationIslands();
      m_islandManager->buildIslands(m_dispatcher1, this);
    }

    void solveConstraints(btContactSolverInfo& info) override {
      bodies_.clear();
      manifolds_.clear();
      constraints_.clear();
      link_manifolds_.clear();
      for (int i = 0; i < m_nonStaticRigidBodies.size(); ++i) {
        if (m_nonStaticRigidBodies[i]->isActive()) bodies_.push_back(m_nonStaticRigidBodies[i]);
      }
      for (int i = 0; i < m_constraints.size(); ++i) {
        if (m_constraints[i]->getRigidBodyA().isActive()) constraints_.push_back(m_constraints[i]);
      }
      for (int i = 0; i < m_dispatcher1->getNumManifolds(); ++i) {
        btPersistentManifold* manifold = m_dispatcher1->getManifoldByIndexInternal(i);
        if (manifold->getNumContacts() == 0) continue;
        if (joint_of(*manifold->getBody0()) >= 0 || joint_of(*manifold->getBody1()) >= 0) {
          link_manifolds_.push_back(manifold);
        } else if (manifold->getBody0()->isActive() || manifold->getBody1()->isActive()) {
          manifolds_.push_back(manifold);
        }
      }
      m_constraintSolver->solveGroup(bodies_.data(), static_cast<int>(bodies_.size()), manifolds_.data(),
                                     static_cast<int>(manifolds_.size()), constraints_.data(),
                                     static_cast<int>(constraints_.size()), info, nullptr, m_dispatcher1);
    }

   private:
    std::vector<btPersistentManifold*>& link_manifolds_;
    std::vector<btCollisionObject*> bodies_;
    std::vector<btPersistentManifold*> manifolds_;
    std::vector<btTypedConstraint*> constraints_;
  };

 public:
  void add_link(int body, int joint, const Link& link) {
    int others = 0;
    for (const int other : kLinks) others |= links_collide(joint, other) ? 1 << (kFirstLinkGroup + other) : 0;
    if (joint == kLeftAnkle || joint == kRightAnkle) {
      // To the other limbs a foot is round, so that one which lands on the other slides off.
      const float radius = (link.half.x() + link.half.y()) / 2;
      add_collider(body, joint, std::make_unique<btCapsuleShapeZ>(radius, 2 * (link.half.z() - radius)), others);
      others = 0;
    }
    add_collider(body, joint, link_shape(link), kSurroundings | others);
  }

 private:
  void add_collider(int body, int joint, std::unique_ptr<btCollisionShape> shape, int mask) {
    Collider& collider = colliders_.emplace_back();
    collider.shape = std::move(shape);
    btCollisionObject& object = collider.object;
    object.setCollisionShape(collider.shape.get());
    object.setCollisionFlags(0);
    object.setActivationState(DISABLE_DEACTIVATION);
    object.setFriction(1);
    object.setUserIndex(joint);
    object.setUserIndex2(body);
    dynamics.addCollisionObject(&object, 1 << (kFirstLinkGroup + joint), mask);
  }

  struct Collider {
    std::unique_ptr<btCollisionShape> shape;
    btCollisionObject object;
  };

  btDefaultCollisionConfiguration configuration_{small_pools()};
  btCollisionDispatcher dispatcher_{&configuration_};
  Broadphase broadphase_;
  btStaticPlaneShape floor_shape_{{0, 1, 0}, 0};
  btCollisionObject floor_;
  std::deque<Collider> colliders_;
  std::vector<btPersistentManifold*> link_manifolds_;

 public:
  // Declared last: Bullet's world must go before its parts do.
  ActorSolver solver;
  Dynamics dynamics{*this};
};

Simulation::Simulation() : engine_(std::make_unique<Engine>()) {}

Simulation::~Simulation() = default;

int Simulation::add_body(const Anatomy& anatomy) {
  const int number = static_cast<int>(bodies.size());
  bodies.push_back({Articulation(anatomy)});
  for (const int joint : kLinks) {
    if (anatomy.links[joint].shape != Link::Shape::None) engine_->add_link(number, joint, anatomy.links[joint]);
  }
  return number;
}

void Simulation::start_over(int body) {
  hands.let_go(body);
  engine_->place_links(bodies);
  engine_->forget_contacts();
}

void Simulation::step() {
  hands.update();
  engine_->step(bodies, hands);
}

btDiscreteDynamicsWorld& Simulation::dynamics() { return engine_->dynamics; }

}  // namespace understudy

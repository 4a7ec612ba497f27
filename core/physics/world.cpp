#include "core/physics/world.h"

#include <BulletCollision/CollisionDispatch/btSimulationIslandManager.h>

#include <algorithm>
#include <deque>
#include <unordered_map>

#include "core/physics/actor_solver.h"
#include "core/physics/floor_contacts.h"
#include "core/physics/prop_body.h"

namespace understudy {
namespace {

constexpr int kIterations = 20;
constexpr float kSettledSpeed = 2e-3F;  // m/s: the solver stops once no row changes by more.
constexpr float kFarthest = 1e5F;       // Metres from the origin.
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

btDefaultCollisionConstructionInfo small_pools() {
  btDefaultCollisionConstructionInfo info;
  info.m_defaultMaxPersistentManifoldPoolSize = 128;
  info.m_defaultMaxCollisionAlgorithmPoolSize = 128;
  return info;
}

/// The broadphase keeps a pair for a while after its boxes have parted.
void collide_if_near(btBroadphasePair& pair, btCollisionDispatcher& dispatcher, const btDispatcherInfo& info) {
  if (TestAabbAgainstAabb2(pair.m_pProxy0->m_aabbMin, pair.m_pProxy0->m_aabbMax, pair.m_pProxy1->m_aabbMin,
                           pair.m_pProxy1->m_aabbMax)) {
    btCollisionDispatcher::defaultNearCallback(pair, dispatcher, info);
  } else if (pair.m_algorithm != nullptr) {
    pair.m_algorithm->~btCollisionAlgorithm();
    dispatcher.freeCollisionAlgorithm(pair.m_algorithm);
    pair.m_algorithm = nullptr;
  }
}

}  // namespace

class World::Engine {
 public:
  explicit Engine(const Anatomy& anatomy) : body(anatomy) {
    dispatcher_.setDispatcherFlags(0);  // The same contact distance for small shapes as for large.
    dispatcher_.setNearCallback(collide_if_near);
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
    broadphase_.setAabb(floor_.getBroadphaseHandle(), {-kFarthest, -kFarthest, -kFarthest},
                        {kFarthest, 0.08F, kFarthest}, &dispatcher_);
    for (const int joint : kLinks) {
      if (anatomy.links[joint].shape != Link::Shape::None) add_link(joint);
    }
  }

  void step(const Drive& drive) {
    solver.include(body, drive, link_manifolds_);
    dynamics.stepSimulation(kStepSeconds, 0);
    place_links();
  }

  void place_links() {
    const WorldPose& world = body.state().world;
    const PerJoint<Link>& links = body.anatomy().links;
    for (Collider& collider : colliders_) {
      const int joint = joint_of(collider.object);
      const Transform at{world.positions[joint], world.rotations[joint]};
      collider.object.setWorldTransform(to_bullet(Transform{at.to_world(links[joint].centre), at.rotation}));
    }
  }

  void forget_contacts() {
    for (int i = 0; i < dispatcher_.getNumManifolds(); ++i) dispatcher_.getManifoldByIndexInternal(i)->clearManifold();
  }

 private:
  /// Hands the solver everything that is awake at once, with the actor's contacts set apart.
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

  void add_link(int joint) {
    const Link& link = body.anatomy().links[joint];
    constexpr int kSurroundings = btBroadphaseProxy::DefaultFilter | btBroadphaseProxy::StaticFilter;
    int others = 0;
    for (const int other : kLinks) others |= links_collide(joint, other) ? 1 << (kFirstLinkGroup + other) : 0;
    if (joint == kLeftAnkle || joint == kRightAnkle) {
      // To the other limbs a foot is round, so that one which lands on the other slides off.
      const float radius = (link.half.x() + link.half.y()) / 2;
      add_collider(joint, std::make_unique<btCapsuleShapeZ>(radius, 2 * (link.half.z() - radius)), others);
      others = 0;
    }
    add_collider(joint, link_shape(link), kSurroundings | others);
  }

  void add_collider(int joint, std::unique_ptr<btCollisionShape> shape, int mask) {
    Collider& collider = colliders_.emplace_back();
    collider.shape = std::move(shape);
    btCollisionObject& object = collider.object;
    object.setCollisionShape(collider.shape.get());
    object.setCollisionFlags(0);
    object.setActivationState(DISABLE_DEACTIVATION);
    object.setFriction(1);
    object.setUserIndex(joint);
    dynamics.addCollisionObject(&object, 1 << (kFirstLinkGroup + joint), mask);
  }

  struct Collider {
    std::unique_ptr<btCollisionShape> shape;
    btCollisionObject object;
  };

  btDefaultCollisionConfiguration configuration_{small_pools()};
  btCollisionDispatcher dispatcher_{&configuration_};
  btDbvtBroadphase broadphase_;
  btStaticPlaneShape floor_shape_{{0, 1, 0}, 0};
  btCollisionObject floor_;
  std::deque<Collider> colliders_;
  std::vector<btPersistentManifold*> link_manifolds_;

 public:
  // Declared last: Bullet's world must go before its parts do, and the props before it.
  Articulation body;
  ActorSolver solver;
  Dynamics dynamics{*this};
  std::vector<std::unique_ptr<PropBody>> props;
};

World::World(const Anatomy& anatomy, const BodyState& start) : engine_(std::make_unique<Engine>(anatomy)) {
  restart(start);
}

World::~World() = default;

void World::restart(const BodyState& start) {
  engine_->body.set_state(start);
  BodyState lifted = engine_->body.state();
  lifted.pose.root.y() -= std::min(0.F, anatomy().lowest_point(lifted.world));
  engine_->body.set_state(lifted);
  engine_->place_links();
  engine_->forget_contacts();
  engine_->solver.forget_forces();
}

void World::restart_as(const World& other) {
  engine_->body.set_state(other.body());
  engine_->place_links();
  engine_->forget_contacts();
  engine_->solver.feel(other.contact_forces());
}

void World::step(const Drive& drive) {
  if (!diverged()) engine_->step(drive);
}

const Anatomy& World::anatomy() const { return engine_->body.anatomy(); }

const BodyState& World::body() const { return engine_->body.state(); }

const PerJoint<Vec3>& World::contact_forces() const { return engine_->solver.contact_forces(); }

float World::blow() const { return engine_->solver.blow(); }

const PerJoint<Vec3>& World::torques() const { return engine_->body.torques(); }

bool World::diverged() const {
  constexpr float kFastestBody = 100;  // m/s.
  return !(body().centre.norm() < kFarthest && body().centre_velocity.norm() < kFastestBody);
}

void World::add_prop(const PlacedProp& placed, const Vec3& velocity) {
  engine_->props.push_back(std::make_unique<PropBody>(engine_->dynamics, placed, velocity));
}

void World::set_props(std::span<const Prop> props) {
  std::unordered_map<std::string_view, const Prop*> wanted;
  for (const Prop& prop : props) wanted[prop.name] = &prop;
  const std::size_t removed = std::erase_if(engine_->props, [&wanted](const std::unique_ptr<PropBody>& body) {
    const auto found = wanted.find(body->prop().name);
    if (found == wanted.end() || !(*found->second == body->prop())) return true;
    wanted.erase(found);
    return false;
  });
  if (removed > 0) {
    for (const auto& body : engine_->props) body->wake();
  }
  for (const Prop& prop : props) {
    if (wanted.contains(prop.name)) add_prop({prop, placement(prop)});
  }
}

std::vector<PlacedProp> World::props() const {
  std::vector<PlacedProp> placed;
  placed.reserve(engine_->props.size());
  for (const auto& body : engine_->props) placed.push_back({body->prop(), body->transform()});
  return placed;
}

}  // namespace understudy

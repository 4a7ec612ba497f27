#include "core/physics/floor_contacts.h"

#include <BulletCollision/CollisionDispatch/btCollisionObjectWrapper.h>

#include <algorithm>
#include <array>

namespace understudy {
namespace {

constexpr float kFloorLookahead = 0.1F;  // Metres: one step's travel at 6 m/s.

/// The points of a shape that can be its lowest. Each keeps its number from step to step.
struct LowPoints {
  struct Point {
    btVector3 place;
    int number = 0;
  };
  std::array<Point, 8> points;
  int count = 0;
  int offered = 0;

  void offer(const btVector3& place) {
    if (place.y() < kFloorLookahead) points[count++] = {place, offered};
    ++offered;
  }
};

void offer_rims(const btCylinderShape& cylinder, const btTransform& transform, LowPoints& low) {
  btVector3 axis = transform.getBasis().getColumn(1);
  if (axis.y() < 0) axis = -axis;
  btVector3 down = axis * axis.y() - btVector3(0, 1, 0);
  down = (down.length2() > 1e-4F ? down.normalized() : transform.getBasis().getColumn(0)) * cylinder.getRadius();
  const btVector3 side = axis.cross(down);
  const btVector3 reach = axis * cylinder.getHalfExtentsWithMargin().y();
  for (const btVector3& rim : {down, side, -down, -side}) low.offer(transform.getOrigin() - reach + rim);
  low.offer(transform.getOrigin() + reach + down);
}

LowPoints low_points(const btCollisionShape& shape, const btTransform& transform) {
  LowPoints low;
  if (shape.getShapeType() == BOX_SHAPE_PROXYTYPE) {
    const btVector3 half = static_cast<const btBoxShape&>(shape).getHalfExtentsWithMargin();
    for (const float x : {-1.F, 1.F}) {
      for (const float y : {-1.F, 1.F}) {
        for (const float z : {-1.F, 1.F}) low.offer(transform(half * btVector3(x, y, z)));
      }
    }
  } else if (shape.getShapeType() == CAPSULE_SHAPE_PROXYTYPE) {
    const auto& capsule = static_cast<const btCapsuleShape&>(shape);
    const btVector3 reach = transform.getBasis().getColumn(capsule.getUpAxis()) * capsule.getHalfHeight();
    const btVector3 under = transform.getOrigin() - btVector3(0, capsule.getRadius(), 0);
    low.offer(under - reach);
    low.offer(under + reach);
  } else if (shape.getShapeType() == CYLINDER_SHAPE_PROXYTYPE) {
    offer_rims(static_cast<const btCylinderShape&>(shape), transform, low);
  } else {
    low.offer(transform.getOrigin() - btVector3(0, static_cast<const btSphereShape&>(shape).getRadius(), 0));
  }
  while (low.count > MANIFOLD_CACHE_SIZE) {
    auto* const end = low.points.begin() + low.count--;
    auto* const highest =
        std::ranges::max_element(low.points.begin(), end, {}, [](const auto& p) { return p.place.y(); });
    std::move(highest + 1, end, highest);
  }
  return low;
}

class FloorAlgorithm final : public btCollisionAlgorithm {
 public:
  FloorAlgorithm(const btCollisionAlgorithmConstructionInfo& info, const btCollisionObject* body,
                 const btCollisionObject* floor)
      : btCollisionAlgorithm(info), manifold_(m_dispatcher->getNewManifold(body, floor)) {}
  FloorAlgorithm(const FloorAlgorithm&) = delete;
  FloorAlgorithm& operator=(const FloorAlgorithm&) = delete;
  ~FloorAlgorithm() override { m_dispatcher->releaseManifold(manifold_); }

  void processCollision(const btCollisionObjectWrapper* /*a*/, const btCollisionObjectWrapper* /*b*/,
                        const btDispatcherInfo& /*info*/, btManifoldResult* /*result*/) override {
    const btCollisionObject& body = *manifold_->getBody0();
    std::array<btVector3, 8> impulses;
    impulses.fill({0, 0, 0});
    for (int i = 0; i < manifold_->getNumContacts(); ++i) {
      const btManifoldPoint& old = manifold_->getContactPoint(i);
      impulses[old.m_index0] = {old.m_appliedImpulse, old.m_appliedImpulseLateral1, old.m_appliedImpulseLateral2};
    }
    const LowPoints low = low_points(*body.getCollisionShape(), body.getWorldTransform());
    manifold_->setNumContacts(low.count);
    for (int i = 0; i < low.count; ++i) {
      const auto& [place, number] = low.points[i];
      const btVector3 under(place.x(), 0, place.z());
      btManifoldPoint& point = manifold_->getContactPoint(i);
      point = btManifoldPoint(body.getWorldTransform().invXform(place), under, {0, 1, 0}, place.y());
      point.m_positionWorldOnA = place;
      point.m_positionWorldOnB = under;
      point.m_index0 = number;
      point.m_combinedFriction = body.getFriction() * manifold_->getBody1()->getFriction();
      point.m_appliedImpulse = impulses[number].x();
      point.m_appliedImpulseLateral1 = impulses[number].y();
      point.m_appliedImpulseLateral2 = impulses[number].z();
    }
  }
  btScalar calculateTimeOfImpact(btCollisionObject* /*a*/, btCollisionObject* /*b*/, const btDispatcherInfo& /*info*/,
                                 btManifoldResult* /*result*/) override {
    return 1;
  }
  void getAllContactManifolds(btManifoldArray& manifolds) override { manifolds.push_back(manifold_); }

 private:
  btPersistentManifold* manifold_;
};

struct FloorAlgorithmMaker final : btCollisionAlgorithmCreateFunc {
  btCollisionAlgorithm* CreateCollisionAlgorithm(btCollisionAlgorithmConstructionInfo& info,
                                                 const btCollisionObjectWrapper* a,
                                                 const btCollisionObjectWrapper* b) override {
    if (a->getCollisionShape()->getShapeType() == STATIC_PLANE_PROXYTYPE) std::swap(a, b);
    return new (info.m_dispatcher1->allocateCollisionAlgorithm(sizeof(FloorAlgorithm)))
        FloorAlgorithm(info, a->getCollisionObject(), b->getCollisionObject());
  }
};

}  // namespace

void register_floor_contacts(btCollisionDispatcher& dispatcher) {
  static FloorAlgorithmMaker maker;
  for (const int shape :
       {BOX_SHAPE_PROXYTYPE, CAPSULE_SHAPE_PROXYTYPE, CYLINDER_SHAPE_PROXYTYPE, SPHERE_SHAPE_PROXYTYPE}) {
    dispatcher.registerCollisionCreateFunc(shape, STATIC_PLANE_PROXYTYPE, &maker);
    dispatcher.registerCollisionCreateFunc(STATIC_PLANE_PROXYTYPE, shape, &maker);
  }
}

}  // namespace understudy

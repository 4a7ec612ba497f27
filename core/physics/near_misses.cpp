#include "core/physics/near_misses.h"

#include <algorithm>

namespace understudy {
namespace {

/// No more than the distance between them: their gap along a good guess at the way from one to the other.
float least_gap(const btCollisionObject& box, const btCollisionObject& capsule) {
  const auto& shape = *static_cast<const btCapsuleShape*>(capsule.getCollisionShape());
  const btVector3 half = static_cast<const btBoxShape*>(box.getCollisionShape())->getHalfExtentsWithMargin();
  const btVector3 middle = box.getWorldTransform().invXform(capsule.getWorldTransform().getOrigin());
  const btVector3 axis =
      capsule.getWorldTransform().getBasis().getColumn(shape.getUpAxis()) * box.getWorldTransform().getBasis();
  const float reach = shape.getHalfHeight();
  btVector3 on_box(0, 0, 0);
  btVector3 on_axis;
  for (int pass = 0; pass < 3; ++pass) {
    on_box = on_axis = middle + axis * std::clamp(axis.dot(on_box - middle), -reach, reach);
    on_box.setMax(-half);
    on_box.setMin(half);
  }
  const btVector3 way = on_axis - on_box;
  const float along = way.dot(middle) - reach * std::abs(way.dot(axis)) - way.absolute().dot(half);
  return along / std::max(way.length(), 1e-6F) - shape.getRadius();
}

}  // namespace

void collide_unless_apart(btBroadphasePair& pair, btCollisionDispatcher& dispatcher, const btDispatcherInfo& info) {
  const auto* box = static_cast<const btCollisionObject*>(pair.m_pProxy0->m_clientObject);
  const auto* capsule = static_cast<const btCollisionObject*>(pair.m_pProxy1->m_clientObject);
  const auto type_of = [](const btCollisionObject* object) { return object->getCollisionShape()->getShapeType(); };
  if (type_of(box) != BOX_SHAPE_PROXYTYPE) std::swap(box, capsule);
  if (type_of(box) != BOX_SHAPE_PROXYTYPE || type_of(capsule) != CAPSULE_SHAPE_PROXYTYPE ||
      least_gap(*box, *capsule) <= gContactBreakingThreshold) {
    btCollisionDispatcher::defaultNearCallback(pair, dispatcher, info);
  } else if (pair.m_algorithm != nullptr) {
    pair.m_algorithm->~btCollisionAlgorithm();
    dispatcher.freeCollisionAlgorithm(pair.m_algorithm);
    pair.m_algorithm = nullptr;
  }
}

}  // namespace understudy

#pragma once

#include <btBulletDynamicsCommon.h>

#include "core/motion/geometry.h"

namespace understudy {

inline btVector3 to_bullet(const Vec3& v) { return {v.x(), v.y(), v.z()}; }
inline btTransform to_bullet(const Transform& t) {
  return btTransform({t.rotation.x(), t.rotation.y(), t.rotation.z(), t.rotation.w()}, to_bullet(t.position));
}
inline Vec3 from_bullet(const btVector3& v) { return {v.x(), v.y(), v.z()}; }
inline Transform from_bullet(const btTransform& t) {
  const btQuaternion q = t.getRotation();
  return {from_bullet(t.getOrigin()), Quat(q.w(), q.x(), q.y(), q.z())};
}

/// The joint whose link a collision object is, or -1 for the floor and props.
inline int joint_of(const btCollisionObject& object) { return object.getUserIndex(); }
/// The number of the body that a link belongs to.
inline int body_of(const btCollisionObject& link) { return link.getUserIndex2(); }

/// Bits of a collision filter. The lower ones are Bullet's own groups, and those above these are the links'.
inline constexpr int kWallGroup = btBroadphaseProxy::DebrisFilter;
/// The floor and the props.
inline constexpr int kSurroundings = btBroadphaseProxy::DefaultFilter | btBroadphaseProxy::StaticFilter | kWallGroup;

}  // namespace understudy

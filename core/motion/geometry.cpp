#include "core/motion/geometry.h"

namespace understudy {

Quat rotation_between(const Vec3& from, const Vec3& to) {
  const float scale = from.norm() * to.norm();
  if (scale < 1e-12F) return Quat::Identity();
  const float w = scale + from.dot(to);
  if (w < 1e-6F * scale) return from_rotation_vector(kPi * from.unitOrthogonal());
  const Vec3 axis = from.cross(to);
  return Quat(w, axis.x(), axis.y(), axis.z()).normalized();
}

}  // namespace understudy

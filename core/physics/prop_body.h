#pragma once

#include <memory>
#include <vector>

#include "core/physics/bullet_types.h"
#include "core/scene/prop.h"

namespace understudy {

/// A prop in Bullet's world, for as long as this object lives.
class PropBody {
 public:
  PropBody(btDiscreteDynamicsWorld& world, const PlacedProp& placed, const Vec3& velocity);
  PropBody(const PropBody&) = delete;
  PropBody& operator=(const PropBody&) = delete;
  ~PropBody();

  [[nodiscard]] const Prop& prop() const { return prop_; }
  [[nodiscard]] Transform transform() const;
  [[nodiscard]] Vec3 velocity() const { return from_bullet(body_->getLinearVelocity()); }
  [[nodiscard]] btRigidBody& body() { return *body_; }
  [[nodiscard]] const btRigidBody& body() const { return *body_; }
  void wake() { body_->activate(); }
  /// To be told before every step. A door that is shut stays latched until a hand holds it.
  void set_held(bool held);

 private:
  btCollisionShape* make_shape();
  void hang_door();

  btDiscreteDynamicsWorld& world_;
  Prop prop_;
  Vec3 centre_ = Vec3::Zero();  ///< Of mass, in the prop's frame.
  std::unique_ptr<btTriangleMesh> triangles_;
  std::vector<std::unique_ptr<btCollisionShape>> shapes_;
  std::unique_ptr<btRigidBody> body_;
  std::unique_ptr<btTypedConstraint> hook_;
  btHingeConstraint* hinge_ = nullptr;  ///< A door's hook.
};

}  // namespace understudy

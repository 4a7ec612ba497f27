#include "core/physics/prop_body.h"

#include <algorithm>

#include "core/scene/handling.h"

namespace understudy {
namespace {

constexpr float kSheetFriction = 0.3F;  // Cloth on cloth: a sitter can swivel on a bed.

std::unique_ptr<btCollisionShape> shape_of(const Solid& solid) {
  if (solid.shape == Solid::Shape::Sphere) return std::make_unique<btSphereShape>(solid.half.x());
  std::unique_ptr<btCollisionShape> shape;
  if (solid.shape == Solid::Shape::Cylinder) {
    shape = std::make_unique<btCylinderShape>(to_bullet(solid.half));
  } else {
    shape = std::make_unique<btBoxShape>(to_bullet(solid.half));
  }
  shape->setMargin(std::min(0.01F, solid.half.minCoeff() / 2));
  return shape;
}

}  // namespace

PropBody::PropBody(btDiscreteDynamicsWorld& world, const PlacedProp& placed, const Vec3& velocity)
    : world_(world), prop_(placed.prop) {
  const float mass = is_free(prop_) ? prop_.mass : 0;
  btCollisionShape* shape = make_shape();
  btVector3 inertia(0, 0, 0);
  if (mass > 0) shape->calculateLocalInertia(mass, inertia);
  btRigidBody::btRigidBodyConstructionInfo info(mass, nullptr, shape, inertia);
  info.m_startWorldTransform = to_bullet(Transform{placed.transform.to_world(centre_), placed.transform.rotation});
  // Bullet multiplies the two sides' friction, and the actor's is 1.
  info.m_friction = prop_.type == PropType::Box ? 1.F : prop_.type == PropType::Bed ? kSheetFriction : 0.8F;
  if (is_bulky(prop_)) info.m_friction = kSlidingFriction;
  // Round props would roll for ever.
  info.m_angularDamping = prop_.type == PropType::Box ? 0.05F : 0.4F;
  info.m_linearDamping = prop_.hanging ? 0.3F : 0.F;
  info.m_linearSleepingThreshold = 0.02F;
  info.m_angularSleepingThreshold = 0.05F;
  body_ = std::make_unique<btRigidBody>(info);
  body_->setLinearVelocity(to_bullet(velocity));
  world_.addRigidBody(body_.get());
  if (prop_.type == PropType::Bag && prop_.hanging) {
    const Vec3 hook(0, prop_.size.y() + kHangingChain, 0);
    auto joint = std::make_unique<btPoint2PointConstraint>(*body_, to_bullet(Vec3(hook - centre_)));
    joint->setPivotB(to_bullet(placement(prop_).to_world(hook)));
    hook_ = std::move(joint);
    world_.addConstraint(hook_.get());
  }
}

PropBody::~PropBody() {
  if (hook_) world_.removeConstraint(hook_.get());
  world_.removeRigidBody(body_.get());
}

btCollisionShape* PropBody::make_shape() {
  if (prop_.mesh && !prop_.mesh->triangles.empty()) {
    triangles_ = std::make_unique<btTriangleMesh>();
    const auto corner = [this](int i) { return to_bullet(Vec3(prop_.mesh->vertices[i].cwiseProduct(prop_.size))); };
    for (const auto& [a, b, c] : prop_.mesh->triangles) triangles_->addTriangle(corner(a), corner(b), corner(c));
    return shapes_.emplace_back(std::make_unique<btBvhTriangleMeshShape>(triangles_.get(), true)).get();
  }
  const std::vector<Solid> parts = solids(prop_);
  if (parts.size() == 1) {
    centre_ = parts.front().centre;
    return shapes_.emplace_back(shape_of(parts.front())).get();
  }
  auto compound = std::make_unique<btCompoundShape>();
  for (const Solid& part : parts) {
    compound->addChildShape(to_bullet(Transform{part.centre}), shapes_.emplace_back(shape_of(part)).get());
  }
  return shapes_.emplace_back(std::move(compound)).get();
}

Transform PropBody::transform() const {
  if (!is_free(prop_)) return placement(prop_);
  const Transform centred = from_bullet(body_->getWorldTransform());
  return {centred.to_world(-centre_), centred.rotation};
}

}  // namespace understudy

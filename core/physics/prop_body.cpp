#include "core/physics/prop_body.h"

#include <algorithm>

#include "core/physics/world.h"
#include "core/scene/handling.h"

namespace understudy {
namespace {

constexpr float kSheetFriction = 0.3F;  // Cloth on cloth: a sitter can swivel on a bed.
constexpr float kThin = 0.1F;           // Metres: a prop thinner than this could fall through a top in one step.
constexpr float kWidestSwing = radians(115);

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
  info.m_angularDamping = prop_.type == PropType::Box || prop_.type == PropType::Item ? 0.05F : 0.4F;
  info.m_linearDamping = prop_.hanging ? 0.3F : 0.F;
  info.m_linearSleepingThreshold = 0.02F;
  info.m_angularSleepingThreshold = 0.05F;
  body_ = std::make_unique<btRigidBody>(info);
  body_->setLinearVelocity(to_bullet(velocity));
  if (prop_.type == PropType::Wall) {
    // A door may graze its frame.
    world_.addRigidBody(body_.get(), kWallGroup,
                        btBroadphaseProxy::AllFilter ^ btBroadphaseProxy::StaticFilter ^ kWallGroup);
  } else if (prop_.type == PropType::Door) {
    world_.addRigidBody(body_.get(), btBroadphaseProxy::DefaultFilter, btBroadphaseProxy::AllFilter ^ kWallGroup);
    hang_door();
  } else {
    world_.addRigidBody(body_.get());
  }
  set_held(false);
  if (prop_.type == PropType::Bag && prop_.hanging) {
    const Vec3 hook(0, prop_.size.y() + kHangingChain, 0);
    auto joint = std::make_unique<btPoint2PointConstraint>(*body_, to_bullet(Vec3(hook - centre_)));
    joint->setPivotB(to_bullet(placement(prop_).to_world(hook)));
    hook_ = std::move(joint);
    world_.addConstraint(hook_.get());
  }
}

void PropBody::hang_door() {
  const float side = prop_.hinged_right ? -1 : 1;
  // A hinge turns about its frame's Z.
  const Transform pin{{side * prop_.size.x() / 2, centre_.y(), prop_.size.z() / 2},
                      from_rotation_vector({-side * kPi / 2, 0, 0})};
  const Transform shut = placement(prop_);
  const btTransform in_leaf = to_bullet(Transform{pin.position - centre_, pin.rotation});
  auto hinge = std::make_unique<btHingeConstraint>(*body_, in_leaf);
  hinge->setFrames(in_leaf, to_bullet(Transform{shut.to_world(pin.position), shut.rotation * pin.rotation}));
  body_->setGravity({0, 0, 0});  // The hinge bears it.
  body_->setFriction(0.3F);
  hinge_ = hinge.get();
  hook_ = std::move(hinge);
  world_.addConstraint(hook_.get());
}

void PropBody::set_held(bool held) {
  constexpr float kLatching = radians(1);
  if (held) wake();
  if (hinge_ != nullptr) {
    constexpr float kFriction = 0.45F;  // Radians a second that the hinge takes off in a second,
    constexpr float kDrag = 0.6F;       // and the share of its speed that it takes besides.
    constexpr float kBuffer = 5;        // That share, once it is wide open.
    const float swing = hinge_->getHingeAngle();
    const float inertia = prop_.mass * prop_.size.x() * prop_.size.x() / 3;
    const float drag = swing > radians(85) && !held ? kBuffer : kDrag;
    hinge_->enableAngularMotor(true, 0,
                               inertia * (kFriction + drag * body_->getAngularVelocity().length()) * kStepSeconds);
    hinge_->setLimit(0, held || swing > kLatching ? kWidestSwing : 0);
  } else if (is_free(prop_) && prop_.size.minCoeff() < kThin) {
    body_->setCcdMotionThreshold(held ? 0 : std::max(0.02F, prop_.size.minCoeff() / 2));
    body_->setCcdSweptSphereRadius(0.4F * prop_.size.minCoeff());
  }
}

PropBody::~PropBody() {
  if (hook_) world_.removeConstraint(hook_.get());
  world_.removeRigidBody(body_.get());
}

btCollisionShape* PropBody::make_shape() {
  if (prop_.mesh && !prop_.mesh->triangles.empty() && !is_free(prop_)) {
    triangles_ = std::make_unique<btTriangleMesh>();
    const auto corner = [this](int i) { return to_bullet(Vec3(prop_.mesh->vertices[i].cwiseProduct(prop_.size))); };
    for (const auto& [a, b, c] : prop_.mesh->triangles) triangles_->addTriangle(corner(a), corner(b), corner(c));
    return shapes_.emplace_back(std::make_unique<btBvhTriangleMeshShape>(triangles_.get(), true)).get();
  }
  constexpr float kUnderDoor = 0.015F;  // Metres.
  std::vector<Solid> parts = solids(prop_);
  if (prop_.type == PropType::Door) parts.front().half.y() -= std::min(kUnderDoor, prop_.size.y() / 4);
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

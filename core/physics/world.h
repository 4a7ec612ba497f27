#pragma once

#include <memory>
#include <span>
#include <vector>

#include "core/physics/body_state.h"
#include "core/physics/drive.h"
#include "core/scene/prop.h"

namespace understudy {

inline constexpr float kStepSeconds = 1.F / 60;

/// The floor, the props and the actor's body in a Bullet world.
class World {
 public:
  /// The body starts in this state, lifted out of the floor if it has to be.
  World(const Anatomy& anatomy, const BodyState& start);
  World(const World&) = delete;
  World& operator=(const World&) = delete;
  ~World();

  /// Starts the body afresh, as the constructor does.
  void restart(const BodyState& start);
  /// Starts the body as another world's is now, feeling the same contact forces.
  void restart_as(const World& other);
  /// Advances by kStepSeconds.
  void step(const Drive& drive);

  [[nodiscard]] const Anatomy& anatomy() const;
  [[nodiscard]] const BodyState& body() const;
  /// The force of the floor and the props on each joint's link in the last step. N, world space.
  [[nodiscard]] const PerJoint<Vec3>& contact_forces() const;
  /// The hardest that a free prop pressed on any link in the last step. N.
  [[nodiscard]] float blow() const;
  /// The torque that each joint's servo exerted in the last step. N m, world axes.
  [[nodiscard]] const PerJoint<Vec3>& torques() const;
  /// Whether the body's state has stopped being finite, or has left the speeds and places a body can have.
  [[nodiscard]] bool diverged() const;

  void add_prop(const PlacedProp& placed, const Vec3& velocity = Vec3::Zero());
  /// Adds, replaces and removes props, matched by name. One whose description is unchanged stays where it is.
  void set_props(std::span<const Prop> props);
  [[nodiscard]] std::vector<PlacedProp> props() const;

 private:
  class Engine;
  std::unique_ptr<Engine> engine_;
};

}  // namespace understudy

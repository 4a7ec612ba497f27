#pragma once

#include <memory>
#include <span>
#include <vector>

#include "core/physics/body_state.h"
#include "core/physics/drive.h"
#include "core/scene/prop.h"

namespace understudy {

inline constexpr float kStepSeconds = 1.F / 60;

class Simulation;

/// What a hand is about.
struct HandUse {
  std::string prop{};   ///< An item or a door. The hand is open around it, so they do not collide.
  int partner = -1;     ///< Or the number of another body, whose nearer hand it takes.
  bool closed = false;  ///< It holds that from when they touch until it is torn away. Open it to try again.

  bool operator==(const HandUse&) const = default;
};

/// One body's place in a simulation, which owns the floor, the props and all the bodies.
class World {
 public:
  /// A simulation of its own. The body starts in this state, lifted out of the floor if it has to be.
  World(const Anatomy& anatomy, const BodyState& start);
  /// One more body in another's simulation.
  World(const Anatomy& anatomy, const BodyState& start, World& beside);
  World(const World&) = delete;
  World& operator=(const World&) = delete;
  ~World();

  /// Starts the body afresh, as the constructor does.
  void restart(const BodyState& start);
  /// Starts the body as another world's is now, feeling the same contact forces.
  void restart_as(const World& other);
  /// Sets what acts on the body in the next step.
  void drive(const Drive& drive);
  /// Advances every body and prop by kStepSeconds, unless a body has diverged.
  void step();
  void step(const Drive& drive);

  /// Bodies are numbered from 0, in the order in which they came.
  [[nodiscard]] int number() const { return number_; }
  [[nodiscard]] const Anatomy& anatomy() const;
  [[nodiscard]] const BodyState& body() const;
  /// The force of the floor, the props and other bodies on each joint's link in the last step. N, world space.
  [[nodiscard]] const PerJoint<Vec3>& contact_forces() const;
  /// The share of that which came from other bodies.
  [[nodiscard]] const PerJoint<Vec3>& jostles() const;
  /// The hardest that a free prop or another body pressed on any link in the last step. N.
  [[nodiscard]] float blow() const;
  /// The torque that each joint's servo exerted in the last step. N m, world axes.
  [[nodiscard]] const PerJoint<Vec3>& torques() const;
  /// Whether the body's state has stopped being finite, or has left the speeds and places a body can have.
  [[nodiscard]] bool diverged() const;

  /// `wrist` is kLeftWrist or kRightWrist.
  void use_hand(Joint wrist, const HandUse& use);
  /// Closes the hands that touch what they are told to hold, as the next step would.
  void close_hands();
  /// Whether that hand has hold of a prop or of another's hand.
  [[nodiscard]] bool holds(Joint wrist) const;

  void add_prop(const PlacedProp& placed, const Vec3& velocity = Vec3::Zero());
  /// Adds, replaces and removes props, matched by name. One whose description is unchanged stays where it is.
  void set_props(std::span<const Prop> props);
  [[nodiscard]] std::vector<PlacedProp> props() const;

 private:
  std::shared_ptr<Simulation> simulation_;
  int number_;
};

}  // namespace understudy

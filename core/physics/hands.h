#pragma once

#include <deque>
#include <memory>

#include "core/physics/prop_body.h"
#include "core/physics/simulated_body.h"
#include "core/physics/world.h"

namespace understudy {

/// A closed hand's hold, as a constraint for the solver. It is made on contact, and is only so strong.
struct Grasp {
  Holder hand;
  PropBody* prop = nullptr;  ///< If null, it holds `other`.
  Holder other{};
  Transform in_hand{};             ///< The point that is held, and an item's rotation, in the wrist's frame.
  Vec3 in_other = Vec3::Zero();    ///< The same point from the prop's centre of mass, or from the other wrist.
  bool rigid = false;              ///< It holds the rotation too.
  float strength = 0;              ///< N along each axis.
  std::optional<Vec3> taken_at{};  ///< Where an item's centre was, until it has been moved from there.
};

[[nodiscard]] inline Joint wrist_of(const Holder& hand) { return hand.left ? kLeftWrist : kRightWrist; }

/// What all the hands in a simulation are about, and what they have hold of.
class Grasps {
 public:
  /// Both must outlive this.
  Grasps(const std::deque<SimulatedBody>& bodies, const std::vector<std::unique_ptr<PropBody>>& props)
      : bodies_(bodies), props_(props) {}

  void use(const Holder& hand, const HandUse& use);
  /// Before a step: closes the hands that have touched, and opens those that are torn away.
  void update();
  /// Before a prop is removed.
  void forget(const PropBody& prop);
  /// Opens a body's hands.
  void let_go(int body);

  [[nodiscard]] const std::vector<Grasp>& grasps() const { return grasps_; }
  [[nodiscard]] bool holds(const Holder& hand) const;
  [[nodiscard]] std::optional<Holder> holder_of(const PropBody& prop) const;
  /// Whether a link passes through a prop or another's hand, as fingers around it or a sleeve against it would give
  /// way.
  [[nodiscard]] bool passes_through(int body, int joint, const btCollisionObject& object) const;

 private:
  struct Hand {
    Holder which;
    HandUse use{};
    bool spent = false;  ///< It has closed once since it was told to.
    /// What it is around, or has let go of and is not yet clear of.
    std::vector<PropBody*> around{};
  };

  [[nodiscard]] Transform wrist(const Holder& hand) const;
  [[nodiscard]] Vec3 palm(const Holder& hand) const;
  [[nodiscard]] float gap(const Holder& hand, const PropBody& prop) const;
  /// The fingers work an item that has been lifted toward the way in which it is usually held.
  void settle(Grasp& grasp) const;
  [[nodiscard]] bool is_torn(const Grasp& grasp) const;
  [[nodiscard]] std::optional<Grasp> grasp_on(const Holder& hand, PropBody& prop) const;
  [[nodiscard]] std::optional<Grasp> grasp_on(const Holder& hand, int partner) const;

  const std::deque<SimulatedBody>& bodies_;
  const std::vector<std::unique_ptr<PropBody>>& props_;
  std::vector<Hand> hands_;  ///< Those that have ever been used.
  std::vector<Grasp> grasps_;
};

}  // namespace understudy

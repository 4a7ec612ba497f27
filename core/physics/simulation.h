#pragma once

#include <deque>
#include <memory>

#include "core/physics/actor_solver.h"

namespace understudy {

/// The floor, the props and the bodies in one Bullet world. A World is the way in.
class Simulation {
 public:
  Simulation();
  Simulation(const Simulation&) = delete;
  Simulation& operator=(const Simulation&) = delete;
  ~Simulation();

  /// Gives its number.
  int add_body(const Anatomy& anatomy);
  /// After a body's state was set.
  void start_over(int body);
  void step();
  [[nodiscard]] btDiscreteDynamicsWorld& dynamics();

 private:
  class Engine;
  std::unique_ptr<Engine> engine_;  ///< Declared first: the props must go before Bullet's world does.

 public:
  std::deque<SimulatedBody> bodies;
  std::vector<std::unique_ptr<PropBody>> props;
  Grasps hands{bodies, props};
};

}  // namespace understudy

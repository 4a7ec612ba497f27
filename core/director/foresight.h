#pragma once

#include <array>
#include <memory>

#include "core/base/random.h"
#include "core/tasks/context.h"

namespace understudy {

/// Tries each plan in a second simulation before the body performs it. Where that body loses the plan, it looks for a
/// way through: a longer way in, then nudges to the policy, and last the least wire, over that passage only.
/// It knows nothing of pushes to come, or of free props.
class Foresight {
 public:
  /// Before each frame, once the plan is in place. The wire in `efforts` is what the action was expected to need, and
  /// becomes what it does need. `kept` is the number of frames for which the plan will still be followed.
  void steer(Actor& actor, const Context& context, int kept, Efforts& efforts);

 private:
  static constexpr int kHorizon = 36;  ///< Frames.

  /// What is added to tracking in each frame from now.
  struct Knack {
    std::vector<Action> nudges = std::vector<Action>(kHorizon, Action::Zero());
    std::array<float, kHorizon> wire{};
  };
  struct Outcome {
    float cost = 0;   ///< Grows with straying, and most with that near the end.
    float worst = 0;  ///< The most that it strays.
    int onset = 0;    ///< The frame at which its trouble begins.
  };

  void look(Actor& actor, const Context& context, float expected_wire);
  void try_ways_in(Actor& actor, Outcome& best);
  void try_nudges(const Actor& actor, Outcome& best);
  void try_wires(const Actor& actor, float expected_wire, Outcome& best);
  /// Gives up once the cost is past `bound`.
  [[nodiscard]] Outcome tried(const Actor& actor, const Knack& knack, float bound);

  std::unique_ptr<World> world_;
  Knack knack_;
  Random random_{0};
  int kept_ = 0;
  int wary_frames_ = 0;    ///< For which a body that has departed from its plan is still watched.
  bool troubled_ = false;  ///< At the last look.
  int next_look_ = 0;      ///< Frames from now.
};

}  // namespace understudy

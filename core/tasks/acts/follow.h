#pragma once

#include "core/tasks/context.h"

namespace understudy {

/// How an example is followed.
struct Following {
  std::string prompt;
  const Line* line = nullptr;
  std::span<const Layer> layers{};
  double layers_began = 0;       ///< Seconds on the context's clock.
  std::vector<float> wire{};     ///< For each frame of the line at kTakeFps, from least_wire; empty for none.
  bool steered = false;          ///< The heading is kept to the example's, by the steps that it takes.
  float veer = 0;                ///< Radians by which it is to leave that.
  std::uint64_t variation = 0;   ///< Another gives a slightly different timing and size.
  float least_wire = 0;          ///< Throughout.
  bool in_position = false;      ///< The body is in the first pose already.
  float unplayed = 0;            ///< Frames at the line's end that only tell the plans where the body goes next.
  std::function<bool()> over{};  ///< Asked every frame; ends it early.
  int run_up = 0;                ///< A body on the move joins the line within these frames, wherever it is most alike.
  bool in_character = false;     ///< See Intent.
};

/// Has the planner follow an example to its end. The action's clock starts only once the body can have got to its first
/// pose, and waits while the body is thrown off.
Routine follow(Context& context, Following following);

/// Before a line that begins at rest on both feet: stops, and steps into its stance if that is `tolerance` metres off.
Routine step_in(Context& context, Following& following, float tolerance);

inline constexpr float kLooseStance =
    0.16F;  ///< Metres by which the feet may be off, for an action that hardly needs them.

/// Stops and stands at ease, under any layers, for that long or for ever.
Routine stand_idle(Context& context, std::optional<float> seconds, std::span<const Layer> layers = {},
                   double layers_began = 0, float wire = 0);

/// Lets the plan in hand run on until its stride is nearest to that of a line's run-up.
Routine fall_into_step(Context& context, const Following& following);

/// The wire that a line needs if assist is auto, from a trial.
[[nodiscard]] std::vector<float> wire_for(const Context& context, const Line& line);

}  // namespace understudy

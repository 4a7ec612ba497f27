#pragma once

#include "core/scene/navigation.h"
#include "core/tasks/context.h"

namespace understudy {

/// A place to stand.
struct Spot {
  Vec2 point = Vec2::Zero();
  std::optional<float> heading;  ///< Radians; as the walk leaves it if unset.
};

struct Walk {
  std::function<Spot()> destination;  ///< Asked every frame, so it may follow a prop that moves.
  std::string style;                  ///< If empty, the way that the running step travels, in its manner.
  bool any_gait = false;              ///< The style is only the plans' prompt, and the gait is the step's.
  float tolerance = 0.1F;             ///< Metres.
  float fastest = kMostPace;          ///< m/s.
  Margins margins;
  std::vector<std::string> carried;  ///< Props that are no obstacle.
  std::string minded;                ///< A ball or a shut door to keep clear of; others are walked through.
  std::vector<Vec2> via;             ///< Points to pass on the way, in order. Those with no room are left out.
  std::function<void()> each_frame;  ///< May add to the intent.
  bool sidles = false;               ///< Goes straight there sideways, however narrow the way.
  float exit_speed = 0;  ///< m/s. Above 0 it does not stop, and ends as it comes within the tolerance or goes by.
  /// Seconds from the walk's end to the step's moment. If set, the walk is paced for that to fall when it is due.
  std::optional<float> lead;
  std::function<bool()> over;  ///< Asked every frame; ends it early, as when the next action can be taken up.
};

/// Walks around the props to a spot and stops there. Fails if there is no way.
Routine walk_to(Context& context, const Walk& walk);

/// The gait in which the running step travels.
[[nodiscard]] std::shared_ptr<const GaitLoop> gait_for(Context& context, const std::string& style = {});

/// Waits until both feet are down and the body is still, or a second has passed.
Routine settle(Context& context);

/// Stands on a spot for ever.
Routine stand_at(Context& context, Spot spot);

/// The obstacles to a walk, on the actor's level, leaving out the named props, what it holds, and any ball but
/// `minded`.
[[nodiscard]] std::vector<Footprint> obstacles_except(const Context& context, std::span<const std::string> names,
                                                      const std::string& minded = {});

/// The spot with the shortest walk, counting `penalties` (metres, one for each) too; nothing if none can be reached.
[[nodiscard]] std::optional<std::size_t> nearest_spot(const Context& context, std::span<const Footprint> obstacles,
                                                      std::span<const Spot> spots,
                                                      std::span<const float> penalties = {});

}  // namespace understudy

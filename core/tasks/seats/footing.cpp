#include "core/tasks/seats/footing.h"

#include <algorithm>

namespace understudy {

Footing footing_of(const Context& context) {
  constexpr float kNearest = 0.2F;  // Metres from the pelvis forward to an ankle.
  constexpr float kFarthest = 0.42F;
  const Vec2 forward = facing(context.heading());
  const auto spot = [&](Joint ankle) {
    const float ahead = (on_floor(context.at(ankle)) - context.place()).dot(forward);
    return at_height(on_floor(context.at(ankle)) + (std::clamp(ahead, kNearest, kFarthest) - ahead) * forward,
                     context.actor.level() + kSoleDepth);
  };
  return {spot(kLeftAnkle), spot(kRightAnkle)};
}

void plant_feet(Context& context, const Footing& footing) {
  constexpr float kEaseIn = 0.3F;  // Seconds.
  for (const Joint ankle : {kLeftAnkle, kRightAnkle}) {
    const auto goal = [&](float ahead) { return TouchGoal{footing[ankle - kLeftAnkle], smoothstep(ahead / kEaseIn)}; };
    context.ask(warps::Touch{{ankle, Toucher::By::Sole}, Schedule<TouchGoal>(goal)});
  }
}

}  // namespace understudy

#include "core/tasks/acts/braking.h"

#include <algorithm>

#include "core/tasks/walking/walk.h"

namespace understudy {
namespace {

struct BrakingSettings {
  float under_way = 0.7F;  ///< m/s. From less, one step is enough.
  float running = 2;       ///< m/s. From more, a target makes the stop no softer.
  float room = 0.35F;      ///< Metres from the way to a prop.
  float soonest = 0.4F;    ///< Seconds. A nearer target would only jerk the body.
};
constexpr BrakingSettings kBrakingTask;

}  // namespace

Braking::Braking(const Context& context) : began_(context.now), end_(context.place()) {
  const Vec2 velocity = on_floor(context.body().centre_velocity);
  // One who was shoved is not to walk on.
  if (velocity.norm() < kBrakingTask.under_way || velocity.norm() > kBrakingTask.running ||
      context.actor.tracker().was_struck() || !context.stands_tall())
    return;
  const float seconds = velocity.norm() / kEasyBraking;
  const Vec2 way = velocity * seconds / 2;
  const std::vector<Footprint> obstacles = obstacles_except(context, {});
  // On a platform or on stairs the ground may end.
  if (std::min(clearance(obstacles, end_ + way / 2), clearance(obstacles, end_ + way)) < kBrakingTask.room ||
      context.actor.level() > 0)
    return;
  seconds_ = seconds;
  end_ += way;
}

void Braking::steer(Context& context) const {
  context.intend(kStandPrompt);
  const float left = seconds_ - context.since(began_);
  if (left <= 0) return;
  for (const float ahead : {std::max(left, kBrakingTask.soonest), kPlanSeconds})
    context.aim_over(ahead, end_, std::nullopt);
}

}  // namespace understudy

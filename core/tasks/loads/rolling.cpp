#include "core/tasks/loads/rolling.h"

#include "core/tasks/attention.h"
#include "core/tasks/seats/posture.h"
#include "core/tasks/walking/go.h"

namespace understudy {

RollWatch::RollWatch(const Context& context, std::string name)
    : context_(context), name_(std::move(name)), place_(footprint(context.prop(name_)).centre), seen_(context.now) {}

Vec2 RollWatch::velocity() {
  const PlacedProp& placed = context_.prop(name_);
  if (placed.prop.type != PropType::Ball || context_.now == seen_) return velocity_;
  const Vec2 place = footprint(placed).centre;
  velocity_ = (place - std::exchange(place_, place)) / context_.since(std::exchange(seen_, context_.now));
  return velocity_;
}

Routine catch_up_with(Context& context, std::string name) {
  constexpr float kCatchable = 0.1F;   // m/s.
  constexpr float kLongestChase = 25;  // Seconds.
  constexpr float kBehind = 0.8F;      // Metres.
  constexpr float kFallenBack = 1.8F;  // Metres from it at which the actor sets off.
  constexpr float kNearEnough = 0.3F;  // Metres.
  if (context.prop(name).prop.type != PropType::Ball) co_return;
  RollWatch watch(context, name);
  const auto ball = [&] { return footprint(context.prop(name)); };
  const auto is_slow = [&, began = context.now] {
    return watch.velocity().norm() < kCatchable || context.since(began) > kLongestChase;
  };
  Routine waiting = rest(context, std::nullopt);
  do {
    waiting.advance();
    add_gaze(context, middle_of(context.prop(name)), 1);
    co_await kNextFrame;
    if (is_slow() || ball().distance(context.place()) < kFallenBack) continue;
    Walk walk;
    walk.tolerance = kNearEnough;
    walk.over = is_slow;
    walk.destination = [&] {
      const float side = heading_of(Vec2(context.place() - ball().centre));
      return Spot{open_ground(obstacles_except(context, {}), ball(), side, kBehind).value_or(context.place()),
                  std::nullopt};
    };
    co_await walk_to(context, walk);
    waiting = rest(context, std::nullopt);
  } while (!is_slow());
}

}  // namespace understudy

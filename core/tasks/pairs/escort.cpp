#include "core/tasks/pairs/escort.h"

#include "core/tasks/levels/climb.h"
#include "core/tasks/pairs/meeting.h"
#include "core/tasks/seats/posture.h"
#include "core/tasks/walking/go.h"

namespace understudy {
namespace {

struct EscortSettings {
  float travelling = 0.4F;    ///< m/s.
  float stopping = 0.9F;      ///< Seconds of the other's approach that are left free.
  float near_enough = 0.22F;  ///< Metres from the spot.
  float gap = 0.95F;          ///< Metres from one who stands,
  float low_gap = 1.2F;       ///< and from one whose legs may be out.
};
constexpr EscortSettings kEscort;

bool is_travelling(const Context& other) { return other.route.size() > 1 || other.speed() > kEscort.travelling; }

/// Open floor this many metres short of another, on the way there.
Spot spot_short_of(const Context& context, const Context& other, float gap) {
  constexpr float kRoom = 0.4F;  // Metres.
  // One who is coming nearer needs room to stop.
  const Vec2 toward = other.place() - context.place();
  gap += std::max(0.F, -kEscort.stopping * on_floor(other.body().centre_velocity).dot(toward.normalized()));
  if (toward.norm() < gap) return {context.place(), heading_of(toward)};
  const Footprint around{other.place(), Vec2::UnitX(), Vec2::Zero(), gap - kRoom};
  const std::optional<Vec2> point =
      open_ground(obstacles_except(context, {&other.name, 1}), around, heading_of(Vec2(-toward)), kRoom);
  if (!point) throw TaskFailed("there is no free floor near the other actor");
  return {*point, heading_of(Vec2(other.place() - *point))};
}

Routine close_up(Context& context, const Context& other, float gap, std::function<bool()> over) {
  constexpr float kShifted = 0.2F;  // Metres by which the other must move for the goal to.
  const Vec3 there = standpoint(other);
  co_await join_level_of(context, there);
  Vec2 seen = other.place();
  Spot spot = spot_short_of(context, other, gap);
  Walk walk;
  walk.tolerance = kEscort.near_enough;
  walk.lead = 0;
  walk.over = std::move(over);
  walk.destination = [&] {
    if ((other.place() - seen).norm() > kShifted) {
      seen = other.place();
      spot = spot_short_of(context, other, gap);
    }
    context.marker = at_height(spot.point, context.actor.level());
    return spot;
  };
  walk.each_frame = [&] { add_regard(context, other); };
  co_await walk_to(context, walk);
}

}  // namespace

Routine follow_actor(Context& context, const Step& step, const deeds::Follow& order) {
  constexpr float kBehind = 1.1F;  // Metres.
  constexpr float kLeftBehind = 1.5F;
  constexpr float kStaying = 1.5F;  // Seconds for which the other has not travelled.
  const Context& other = context.castmate(order.leader);
  const double began = context.now;
  const std::function<bool()> time_is_up = [&] { return step.seconds && context.since(began) >= *step.seconds; };
  const auto is_far = [&] { return (other.place() - context.place()).norm() > kLeftBehind; };
  double moving = context.now;
  for (Routine waiting; !time_is_up(); co_await kNextFrame) {
    if (is_far()) {
      co_await close_up(context, other, kBehind, time_is_up);
      waiting = {};
    }
    if (is_travelling(other) || (!other.stands_tall() && other.step != nullptr && other.step->verb() == Verb::Go))
      moving = context.now;
    if (!step.seconds && (context.since(moving) > kStaying || other.step == nullptr)) break;
    if (!waiting.started()) waiting = rest(context, std::nullopt);
    waiting.advance();
    add_regard(context, other);
  }
}

bool is_bound_for_actor(const Context& context, const deeds::Go& order) {
  return !order.prop.empty() && context.prop(order.prop).prop.type == PropType::Person &&
         order.relation == deeds::Go::Relation::UpTo && !order.to && !order.heading && order.path.empty();
}

Routine go_to_actor(Context& context, const deeds::Go& order) {
  const Context& other = context.castmate(order.prop);
  co_await close_up(context, other, other.stands_tall() ? kEscort.gap : kEscort.low_gap, {});
  context.mark();
}

}  // namespace understudy

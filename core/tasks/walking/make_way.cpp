#include "core/tasks/walking/make_way.h"

#include "core/scene/doorway.h"
#include "core/scene/flat_step.h"
#include "core/tasks/walking/traffic.h"
#include "core/tasks/walking/walk.h"

namespace understudy {
namespace {

/// The floor that a door's leaf, and the one who moves it, will need.
std::optional<Footprint> door_room_of(const Context& other) {
  constexpr float kComing = 2.5F;  // Metres from the door.
  constexpr float kInward = 0.3F;  // Metres to the side that it opens to.
  if (other.step == nullptr) return std::nullopt;
  const Verb verb = other.step->verb();
  for (const PlacedProp& placed : other.props) {
    if (placed.prop.type != PropType::Door || placed.prop.name != prop_of(*other.step)) continue;
    const Doorway door(placed);
    const Vec2 middle = door.at(door.width() / 2, kInward);
    const bool moves = verb == Verb::Shut || ((verb == Verb::Open || verb == Verb::GoThrough) && !door.passable());
    if (moves && (middle - other.place()).norm() < kComing)
      return Footprint{middle, Vec2::UnitX(), Vec2::Zero(), door.width()};
  }
  return std::nullopt;
}

/// Routes go round one who stands, so one that comes this near has no other way.
bool needs_the_floor_of(const Context& other, const Context& idler) {
  constexpr float kBrushing = 0.45F;  // Metres from the route.
  constexpr float kSoon = 2.5F;       // Metres along it.
  if (const auto room = door_room_of(other); room && room->distance(idler.place()) < 0) return true;
  if (other.route.size() < 2) return false;
  // A walk to the very mark that another is on ends beside it.
  if (other.step != nullptr && other.step->verb() == Verb::Go &&
      (other.route.back() - idler.place()).norm() < kBrushing)
    return false;
  const auto [ahead, nearest] = way_to_pass(other, idler.place());
  return (ahead > 0 && ahead < kSoon && (nearest - idler.place()).norm() < kBrushing) ||
         who_bars_the_way(other, progress_on_route(other.route, other.place(), 0, route_length(other.route))) == &idler;
}

std::optional<Vec2> place_out_of_the_way(const Context& context) {
  for (const Context* other : context.cast) {
    if (other->step == nullptr || !would_make_way(context, *other) || !needs_the_floor_of(*other, context)) continue;
    std::vector<Footprint> obstacles = obstacles_except(context, {});
    for (const PlacedProp& placed : context.props) {
      if (placed.prop.type == PropType::Door) obstacles.push_back(footprint(placed));
    }
    return floor_aside(context, *other, obstacles, door_room_of(*other));
  }
  return std::nullopt;
}

/// Takes a route away when the walk on it ends, as it does at once if the actor is given a step.
class PassingRoute {
 public:
  explicit PassingRoute(Context& context) : route_(context.route) {}
  PassingRoute(const PassingRoute&) = delete;
  PassingRoute& operator=(const PassingRoute&) = delete;
  ~PassingRoute() { route_.clear(); }

 private:
  std::vector<Vec2>& route_;
};

Routine step_aside(Context& context, Vec2 point) {
  constexpr float kNearEnough = 0.2F;  // Metres.
  const PassingRoute passing(context);
  Walk walk;
  walk.tolerance = kNearEnough;
  walk.destination = [point] { return Spot{point, std::nullopt}; };
  try {
    co_await walk_to(context, walk);
  } catch (const TaskFailed&) {
    // It was only a courtesy. The other's step says that this one is in the way.
  }
}

}  // namespace

bool would_make_way(const Context& idler, const Context& other) {
  return idler.step == nullptr && idler.stands_tall() && !have_business(other, idler) &&
         std::abs(idler.actor.level() - other.actor.level()) < 1;
}

Routine stand_by(Context& context, Vec2 point) {
  constexpr float kNoticing = 0.2F;  // Seconds between looks.
  Routine standing = stand_at(context, {point, context.heading()});
  for (double looked = context.now;; co_await kNextFrame) {
    if (context.since(looked) > kNoticing) {
      if (const std::optional<Vec2> aside = place_out_of_the_way(context)) {
        co_await step_aside(context, *aside);
        standing = stand_at(context, {context.place(), context.heading()});
      }
      looked = context.now;
    }
    standing.advance();
  }
}

}  // namespace understudy

#include "core/tasks/walking/go.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/scene/flat_step.h"
#include "core/scene/ground.h"
#include "core/tasks/levels/climb.h"
#include "core/tasks/loads/load.h"
#include "core/tasks/walking/flow.h"

namespace understudy {
namespace {

constexpr float kStandingGap = 0.55F;  // Metres from a prop to one who stands by it.
constexpr float kPassingGap = 0.75F;
constexpr float kEnoughOfGap = 0.7F;     // The share of a gap that other props must leave too.
constexpr float kOverEverything = 1e4F;  // Metres up.

using Where = deeds::Go::Relation;

struct Itinerary {
  std::vector<Vec2> via;
  Spot end;
};

/// The point `gap` metres outside an outline, going out from its middle along `heading`.
Vec2 outside(const Footprint& outline, float heading, float gap) {
  Vec2 point = outline.centre;
  for (int i = 0; i < 40; ++i) point += (gap - outline.distance(point)) * facing(heading);
  return point;
}

/// Once round, the way that the actor is more nearly facing.
Itinerary circuit(const Context& context, const Footprint& outline) {
  constexpr int kCorners = 16;
  const float start = heading_of(Vec2(context.place() - outline.centre));
  const float sense = facing(context.heading()).dot(facing(start + kPi / 2)) > 0 ? 1 : -1;
  Itinerary way;
  for (int i = 1; i <= kCorners; ++i)
    way.via.push_back(outside(outline, start + sense * 2 * kPi * static_cast<float>(i) / kCorners, kPassingGap));
  way.end.point = way.via.back();
  way.via.pop_back();
  return way;
}

/// The middle of the gap between two props.
Vec2 midway(const Footprint& one, const Footprint& other) {
  const float toward = heading_of(Vec2(other.centre - one.centre));
  return (outside(one, toward, 0) + outside(other, toward + kPi, 0)) / 2;
}

/// The nearest place by a prop from which nothing taller than it stands between.
std::optional<Vec2> place_by(const Context& context, const PlacedProp& placed, float near_side) {
  constexpr float kNotch = kPi / 8;
  constexpr float kGrazing = 0.02F;  // Metres.
  const Footprint outline = footprint(placed);
  const std::vector<Footprint> obstacles = obstacles_except(context, {});
  std::vector<Footprint> screens = obstacles_except(context, {&placed.prop.name, 1});
  std::erase_if(screens, [&](const Footprint& other) { return other.top < std::max(outline.top, outline.bottom + 1); });
  std::vector<Spot> spots;
  for (int notch = 0; notch < 16; ++notch) {
    const float side = near_side + kNotch * static_cast<float>(notch);
    const Vec2 point = outside(outline, side, kStandingGap);
    bool open = clearance(obstacles, point) > kEnoughOfGap * kStandingGap;
    for (int share = 0; open && share < 8; ++share)
      open = clearance(screens, outside(outline, side, kStandingGap * static_cast<float>(share) / 8)) > kGrazing;
    if (open && notch == 0) return point;
    if (open) spots.push_back({point, std::nullopt});
  }
  const std::optional<std::size_t> nearest = nearest_spot(context, obstacles, spots);
  return nearest ? std::optional(spots[*nearest].point) : std::nullopt;
}

Itinerary itinerary_of(const Context& context, const deeds::Go& order) {
  constexpr float kWellAway = 2;  // Metres.
  const PlacedProp& placed = context.prop(order.prop);
  const Footprint outline = footprint(placed);
  std::vector<Footprint> obstacles = obstacles_except(context, {});
  const float near_side = heading_of(Vec2(context.place() - outline.centre));
  // A seat has a front of its own. Anything else faces the actor.
  const float front = has_back(placed.prop) ? placed.prop.heading : near_side;
  const auto open = [&](const Footprint& from, float heading) {
    const auto point = open_ground(obstacles, from, heading, kStandingGap);
    if (!point) throw TaskFailed("there is no free floor near " + in_quotes(order.prop));
    return *point;
  };
  const auto flank = [&](float heading) {
    const auto trouble = [&](float side) {
      return (open(outline, side) - outside(outline, side, kStandingGap)).norm() * 10 +
             (open(outline, side) - context.place()).norm();
    };
    return trouble(heading + kPi / 2) < trouble(heading - kPi / 2) ? heading + kPi / 2 : heading - kPi / 2;
  };
  const auto widened = [&outline](float metres) {
    Footprint wider = outline;
    wider.rounding += metres;
    return wider;
  };
  // A fixed prop this small is a mark, and is stood on if there is room.
  constexpr float kMarkSize = 0.02F;  // Metres.
  if (order.relation == Where::UpTo && !is_free(placed.prop) && placed.prop.size.maxCoeff() <= kMarkSize &&
      clearance(obstacles, outline.centre) > Margins{}.least)
    return {{}, {outline.centre, std::nullopt}};
  if (order.relation == Where::Around) {
    Itinerary way = circuit(context, outline);
    if (clearance(obstacles, way.end.point) < Margins{}.least) way.end.point = open(outline, near_side);
    return way;
  }
  constexpr float kLargestMark = 0.02F;  // Metres. A mark on the floor is stood on, not by.
  if (order.relation == Where::UpTo && placed.prop.size.maxCoeff() < kLargestMark &&
      clearance(obstacles, outline.centre) > kStandingGap / 2)
    return {{}, {outline.centre, std::nullopt}};
  if (order.relation == Where::Between)
    return {{}, {midway(outline, footprint(context.prop(order.other))), std::nullopt}};
  if (order.relation == Where::Beside) return {{}, {open(outline, flank(front)), std::nullopt}};
  if (order.relation == Where::Past) {
    const Vec2 abreast = open(widened(kPassingGap - kStandingGap), flank(near_side));
    const float beyond = (outside(outline, near_side + kPi, 1) - outline.centre).norm();
    return {{abreast},
            {open(Footprint{abreast - beyond * facing(near_side), Vec2::UnitX(), Vec2::Zero(), -kStandingGap},
                  near_side + kPi),
             std::nullopt}};
  }
  if (order.relation == Where::AwayFrom)
    return {{}, {open(widened(std::max(0.F, outline.distance(context.place())) + kWellAway), near_side), std::nullopt}};
  const float side = order.relation == Where::Behind ? front + kPi : order.relation == Where::UpTo ? near_side : front;
  const std::optional<Vec2> by = order.relation == Where::UpTo ? place_by(context, placed, near_side) : std::nullopt;
  const Vec2 point = by ? *by : open(outline, side);
  return {{}, {point, heading_of(Vec2(outline.centre - point))}};
}

/// The highest ground at a floor point that the actor can get to; its own level if there is none.
Vec3 highest_reachable(const Context& context, const Vec2& point) {
  for (float height = ground_under(context.props, at_height(point, kOverEverything));;
       height = ground_under(context.props, at_height(point, height - kSameLevel))) {
    if (find_flights(context.props, standpoint(context), context.heading(), at_height(point, height)))
      return at_height(point, height);
    if (height <= 0) return at_height(point, context.actor.level());
  }
}

/// Sets how a walk leaves its mark: at speed if the next step goes on the same way, and slowly if it turns back.
void flow_on(Context& context, const Vec2& mark, Walk& walk) {
  constexpr float kPassing = 0.22F;       // Metres from the mark.
  constexpr float kTurningBack = 0.35F;   // m/s.
  constexpr float kAtRightAngle = 0.55F;  // How far a turn of that size is toward full speed.
  const std::optional<Onward> onward = onward_from(context, mark);
  walk.exit_speed = 0;
  walk.tolerance = onward ? kPassing : Walk().tolerance;
  if (!onward) return;
  const Vec2 from =
      context.route.empty() ? context.place() : along_route(context.route, route_length(context.route) - 1);
  const float straightness = onward->way ? onward->way->normalized().dot((mark - from).normalized()) : 1;
  const float room = clearance(obstacles_except(context, {}), mark);
  const float speed = std::min(onward->speed, 3 * room * room);
  walk.exit_speed = std::max(kTurningBack, speed * smoothstep(kAtRightAngle + kAtRightAngle * straightness));
}

/// Whether the step only brings the actor to the prop that the next one handles.
bool hands_over(const Context& context, const Step& step, const deeds::Go& order) {
  return context.next != nullptr && prop_of(*context.next) == order.prop && approaches(*context.next) &&
         order.relation == Where::UpTo && !order.to && !order.heading && !step.at && !step.seconds &&
         order.path.empty();
}

/// Goes most of the way, and leaves the rest to the next step, which knows where it must stand.
Routine lead_in(Context& context, const Step& step, Vec2 goal, Walk& walk) {
  constexpr float kLeftOver = 1;        // Metres, and more at speed.
  constexpr float kHandling = 3;        // Seconds from standing by a prop to the moment of a task.
  constexpr float kHandingOver = 0.5F;  // m/s.
  constexpr float kLeftBySpeed = 0.7F;  // Seconds.
  walk.destination = [goal] { return Spot{goal, std::nullopt}; };
  walk.exit_speed = context.next->verb() == Verb::Kick ? kMostPace : kHandingOver;
  walk.over = [&] {
    return !context.route.empty() && (goal - context.place()).norm() < kLeftOver * (1 + kLeftBySpeed * context.speed());
  };
  context.due = context.next->at;
  walk.lead = (context.next->verb() == Verb::Sit ? kHandling : kHandling / 3) / context.next->speed;
  co_await walk_to(context, walk);
  context.due.reset();
  context.leaving_as = {step.way, step.manner, step.pace};
}

Routine go_to_point(Context& context, const Step& step, const deeds::Go& order, Walk& walk) {
  constexpr float kOnTread = 0.3F;  // Metres from the goal.
  const auto top_at_goal = [&] { return ground_under(context.props, at_height(on_floor(*order.to), kOverEverything)); };
  // The goal may be dragged to another level on the way.
  for (bool arrived = false; !arrived;) {
    const float top = top_at_goal();
    const Vec3 goal = highest_reachable(context, on_floor(*order.to));
    context.marker = goal;
    co_await change_level(context, goal, false, step.way);
    // A tread has no room for the last steps.
    if (goal.y() > kSameLevel && !has_standing_room(context.props, standpoint(context)) &&
        (standpoint(context) - goal).norm() < kOnTread)
      break;
    walk.destination = [&] {
      context.marker = at_height(on_floor(*order.to), goal.y());
      if (!order.heading) flow_on(context, on_floor(*order.to), walk);
      return Spot{on_floor(*order.to), order.heading};
    };
    Routine walking = walk_to(context, walk);
    while (std::abs(top_at_goal() - top) < kSameLevel) {
      arrived = !walking.advance();
      if (arrived) break;
      co_await kNextFrame;
    }
  }
}

}  // namespace

std::optional<Vec2> open_ground(std::span<const Footprint> obstacles, const Footprint& outline, float heading,
                                float room) {
  constexpr int kRings = 30;
  // Radians, the least first.
  static constexpr std::array kTurns = {0.F, 0.3F, -0.3F, 0.6F, -0.6F, 1.F, -1.F, 1.6F, -1.6F, 2.3F, -2.3F, kPi};
  constexpr float kWidening = 0.4F;  // Radians, from each ring to the next,
  constexpr float kRingGap = 0.1F;   // and metres.
  for (int ring = 0; ring < kRings; ++ring) {
    for (const float turn : kTurns) {
      if (std::abs(turn) > kWidening * static_cast<float>(ring + 1)) break;
      const Vec2 point = outside(outline, heading + turn, room + kRingGap * static_cast<float>(ring));
      if (clearance(obstacles, point) > kEnoughOfGap * room) return point;
    }
  }
  return std::nullopt;
}

Routine go(Context& context, const Step& step, const deeds::Go& order) {
  constexpr float kLadenPace = 1.2F;  // m/s.
  constexpr float kByProp = 0.2F;     // Metres.
  Walk walk;
  walk.style = step.way;
  walk.via = order.path;
  if (held_prop(context) != nullptr) walk.fastest = kLadenPace;
  walk.lead = 0;
  if (order.to && order.relation == Where::UpTo) {
    co_await go_to_point(context, step, order, walk);
    context.mark();
    co_return;
  }
  if (order.prop.empty() && order.path.empty()) throw TaskFailed("there is no place to go to");
  Spot end;
  if (order.prop.empty()) {
    end.point = walk.via.back();
    walk.via.pop_back();
  } else {
    const Vec3 base = context.prop(order.prop).transform.position;
    if (order.relation != Where::AwayFrom) co_await join_level_of(context, base);
    const Itinerary way = itinerary_of(context, order);
    walk.via.insert(walk.via.end(), way.via.begin(), way.via.end());
    end = way.end;
    if (order.to) {
      walk.via.push_back(end.point);
      end = {on_floor(*order.to), std::nullopt};
    }
  }
  if (order.heading) end.heading = order.heading;
  context.marker = at_height(end.point, context.actor.level());
  if (hands_over(context, step, order)) {
    co_await lead_in(context, step, end.point, walk);
    co_return;
  }
  walk.destination = [&] {
    if (!order.heading) flow_on(context, end.point, walk);
    // A place by a prop is no exact mark.
    if (!order.prop.empty() && !order.to) walk.tolerance = std::max(walk.tolerance, kByProp);
    return walk.exit_speed > 0 ? Spot{end.point, std::nullopt} : end;
  };
  co_await walk_to(context, walk);
  context.mark();
}

}  // namespace understudy

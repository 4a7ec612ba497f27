#include "core/tasks/levels/climb.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/language/prompt_facts.h"
#include "core/scene/ground.h"
#include "core/tasks/levels/footholds.h"
#include "core/tasks/levels/hop.h"
#include "core/tasks/loads/load.h"
#include "core/tasks/walking/gait_steps.h"
#include "core/tasks/walking/walk.h"

namespace understudy {
namespace {

struct ClimbSettings {
  float swung_past = 0.05F;   ///< Metres ahead of the other foot.
  float facing_it = 0.25F;    ///< Radians off the way to a flight within which the walk need not slow,
  float turning_from = 0.3F;  ///< and from which it slows for a turn.
  float hastiest = 1.3F;      ///< Times the usual speed of entry.
  float passing_goal = 0.6F;  ///< Metres from the goal that are near enough with a walk to follow,
  float at_goal = 0.3F;       ///< and without.
};
constexpr ClimbSettings kClimb;

constexpr float kRunningGait = 2;  // m/s.

/// The foot that bears the body through its next step along a flight.
Footfall staying_foot(const Context& context, const Flight& flight) {
  const auto ankle = static_cast<Joint>(kMirror[next_to_step(context, on_floor(flight.to - flight.from))]);
  return {ankle, context.at(ankle), context.heading()};
}

/// The gait and the tempo that the running step asks for.
void choose_gait(Context& context, Stride& stride, const std::string& style) {
  constexpr float kLadenTempo = 0.8F;
  constexpr float kCarefulStep = 0.62F;  // Seconds: a walk slows where it must watch its feet.
  constexpr float kPattering = 1.25F;    // A run's short steps are quicker than its long ones.
  stride.gait = gait_for(context, style);
  const std::optional<GaitSteps> own = GaitSteps::of(stride.gait);
  stride.tempo = context.tempo() * (held_prop(context) != nullptr ? kLadenTempo : 1);
  if (!own) {
    context.notices.push_back(in_quotes(stride.gait->performance().prompt) +
                              " does not put one foot before the other, so the actor takes the steps at a walk");
    return;
  }
  stride.in_character = stride.gait == context.repertoire.walk_in(context.manner, context.seed);
  // A manner has its tempo in the context's already.
  if (stride.in_character || stride.gait == context.repertoire.loop(kWalkPrompt, context.seed))
    stride.tempo *= own->seconds() / kCarefulStep;
  else if (stride.gait->pace() > kRunningGait)
    stride.tempo *= kPattering;
  if (context.step != nullptr && context.step->pace)
    stride.tempo = std::sqrt(*context.step->pace / stride.gait->pace());
}

/// The jump that crosses a flight, if it is one step or one hurdle.
std::optional<Hop> hop_along(const Flight& flight, const Relief& relief, bool hurdle) {
  // Metres from an edge to the ankles.
  constexpr float kBeforeRise = 0.42F;
  constexpr float kBeforeDrop = 0.33F;
  constexpr float kPastRise = 0.25F;
  constexpr float kPastDrop = 0.36F;
  const Vec2 span = on_floor(flight.to - flight.from);
  const Vec2 way = span.normalized();
  const std::vector<GroundRun> runs = runs_along(relief, on_floor(flight.from), way, span.norm());
  if (flight.backward || flight.underway || runs.size() != (hurdle ? 3U : 2U)) return std::nullopt;
  if (hurdle && runs[1].last - runs[1].first > kWidestHurdle) return std::nullopt;
  const float leaves = runs.front().last - (runs.front().ahead > 0 ? kBeforeRise : kBeforeDrop);
  const float lands = runs.back().first + (runs.back().behind < 0 ? kPastRise : kPastDrop);
  return Hop{flight.from + at_height(leaves * way, 0), at_height(on_floor(flight.from) + lands * way, flight.to.y()),
             relief};
}

/// Whether a walker can go on into a flight in its next steps.
bool is_lined_up(const Context& context, const Flight& flight) {
  constexpr float kRunUp = 0.75F;  // Metres before its start.
  constexpr float kAside = 0.2F;   // Metres.
  constexpr float kAskew = 0.45F;  // Radians.
  constexpr float kDrift = 0.35F;  // m/s across the flight.
  const Vec2 way = on_floor(flight.to - flight.from).normalized();
  const Vec2 left = facing(heading_of(way) + kPi / 2);
  const Vec2 offset = context.place() - on_floor(flight.from);
  if (offset.norm() > kRunUp || std::abs(offset.dot(left)) > kAside ||
      std::abs(wrapped(context.heading() - heading_of(way))) > kAskew ||
      std::abs(on_floor(context.body().centre_velocity).dot(left)) > kDrift)
    return false;
  // A foot that has swung past the other can no longer be put elsewhere.
  const Joint next = next_to_step(context, way);
  return on_floor(context.at(next) - context.at(static_cast<Joint>(kMirror[next]))).dot(way) < kClimb.swung_past &&
         clearance(obstacles_except(context, {}), context.place() - offset / 2) > kAside;
}

/// Slows the last of a run to a flight for the turns that it needs. A wide one would end against the first riser.
void pace_approach(const Context& context, const Flight& flight, Walk& walk) {
  constexpr float kNear = 3;       // Metres.
  constexpr float kThere = 0.35F;  // Metres.
  constexpr float kHeadOn = 0.8F;  // A cosine.
  constexpr float kTurningPace = 1.2F;
  constexpr float kBendingPace = 1.6F;
  const Vec2 coming = on_floor(flight.from) - context.place();
  if (coming.norm() < kThere) return;
  const bool head_on = coming.normalized().dot(on_floor(flight.to - flight.from).normalized()) > kHeadOn;
  const bool straight = context.route.size() <= 2;
  const float astray = straight ? std::abs(wrapped(heading_of(coming) - context.heading())) : 0;
  const float most = head_on && astray < kClimb.facing_it ? kMostPace : kBendingPace;
  walk.fastest =
      coming.norm() > kNear ? kMostPace : std::lerp(most, kTurningPace, smoothstep(2 * (astray - kClimb.turning_from)));
}

/// Whether there is room to leave a flight at a walk.
bool has_run_out(const Context& context, const Flight& flight) {
  constexpr float kRunOut = 0.5F;  // Metres.
  const Vec3 ahead = flight.to + at_height(kRunOut * on_floor(flight.to - flight.from).normalized(), 0);
  const auto obstacles = obstacles_on(context.props, flight.to.y(), [held = held_prop(context)](const Prop& prop) {
    return prop.type == PropType::Ball || (held != nullptr && held->prop.name == prop.name);
  });
  return !flight.backward && has_standing_room(context.props, ahead) &&
         clearance(obstacles, on_floor(ahead)) > Margins{}.least;
}

/// What the actor carries goes with it, and is in nobody's way.
std::vector<PlacedProp> props_but_load(const Context& context) {
  std::vector<PlacedProp> props = context.props;
  const PlacedProp* held = held_prop(context);
  for (const std::string& name : held != nullptr ? stack_on(context, held->prop.name) : std::vector<std::string>())
    std::erase_if(props, [&name](const PlacedProp& placed) { return placed.prop.name == name; });
  return props;
}

/// Whether the step after the running one begins by walking somewhere.
bool walks_next(const Context& context) {
  if (context.next == nullptr) return false;
  const Verb verb = context.next->verb();
  return verb == Verb::Go || verb == Verb::Sit || verb == Verb::Lie || verb == Verb::StepOver;
}

/// Walks to a flight and takes it in its stride.
Routine take_flight(Context& context, Crossing crossing) {
  const Flight& flight = crossing.flight;
  const float eye = std::max(flight.from.y(), flight.to.y()) + kHighestStep;
  Stride stride;
  stride.relief = [&context, hurdle = crossing.hurdle, eye](const Vec2& point) {
    return hurdle && hurdle->distance(point) < 0 ? hurdle->top : ground_under(context.props, at_height(point, eye));
  };
  if (says_jump(crossing.style)) {
    const std::optional<Hop> hop = hop_along(flight, stride.relief, crossing.hurdle.has_value());
    bool jumped = false;
    if (hop) co_await take_hop(context, *hop, jumped);
    if (jumped && crossing.marks) context.mark();
    if (jumped) co_return;
    context.notices.push_back(in_quotes(crossing.style) +
                              (hop ? ": the body cannot make that jump, so the actor steps"
                                   : ": only one step or a narrow hurdle is jumped, so the actor steps"));
    crossing.style = kWalkPrompt;
  }
  crossing.onward = crossing.onward && has_run_out(context, flight);
  choose_gait(context, stride, crossing.style);
  if (!flight.underway) {
    const float heading = heading_of(on_floor(flight.to - flight.from));
    Walk walk;
    walk.style = crossing.style;
    walk.destination = [&] {
      if (stride.gait->pace() > kRunningGait) pace_approach(context, flight, walk);
      return Spot{on_floor(flight.from), heading};
    };
    // Whoever comes from the side or from beyond has to turn there first.
    constexpr float kFromBefore = 0.3F;  // A cosine.
    constexpr float kEntrySpeed = 0.6F;  // m/s.
    if ((on_floor(flight.from) - context.place()).normalized().dot(facing(heading)) > kFromBefore)
      walk.exit_speed = kEntrySpeed * std::min(kClimb.hastiest, context.tempo());
    walk.over = [&] { return is_lined_up(context, flight) && context.stands_tall(); };
    if (crossing.marks) {
      Stride trial = stride;
      place_footfalls(trial, crossing, {kLeftAnkle, flight.from, heading});
      walk.lead = seconds_to_moment(context, trial);
    }
    co_await walk_to(context, walk);
  }
  place_footfalls(stride, crossing, staying_foot(context, flight));
  context.route = {on_floor(flight.from), on_floor(flight.to)};
  co_await take_strides(context, stride);
  context.route.clear();
}

/// Of the flights onto a prop that end highest, the one that starts nearest.
std::optional<Flight> way_onto(const Context& context, const PlacedProp& placed) {
  const std::vector<Flight> flights = flights_onto(context.props, placed, context.place());
  if (flights.empty()) return std::nullopt;
  return std::ranges::min(flights, {}, [&context](const Flight& flight) {
    return (on_floor(flight.from) - context.place()).norm() - 1e3F * flight.to.y();
  });
}

}  // namespace

Vec3 standpoint(const Context& context) { return at_height(context.place(), context.actor.level()); }

Routine change_level(Context& context, Vec3 goal, bool anywhere, std::string style) {
  constexpr int kMostMissteps = 3;
  constexpr float kWorthWalking = 0.45F;  // Metres.
  constexpr float kMissed = 0.6F;
  const bool is_task =
      context.step != nullptr && (context.step->verb() == Verb::StepOn || context.step->verb() == Verb::StepOff);
  for (int missteps = 0; missteps < kMostMissteps;) {
    const auto flights = find_flights(props_but_load(context), standpoint(context), context.heading(), goal, anywhere);
    if (!flights) throw TaskFailed("the goal is unreachable: props block every way to it");
    if (flights->empty()) co_return;
    const Flight flight = flights->front();
    const bool last = flights->size() == 1;
    const bool onward = !last || (is_task ? walks_next(context) : (goal - flight.to).norm() > kWorthWalking);
    const Crossing crossing{flight, style, std::nullopt, onward, last && is_task};
    co_await take_flight(context, crossing);
    const Vec3 miss = standpoint(context) - flight.to;
    if (miss.norm() > kMissed || std::abs(miss.y()) > kSameLevel || (!onward && miss.norm() > kMissed / 2)) ++missteps;
  }
  throw TaskFailed("the actor kept missing its footing");
}

float working_level(const Context& context, const Vec3& base) {
  constexpr float kDeck = 1.2F;  // Metres across: anything smaller is furniture.
  float level = 0;
  for (const PlacedProp& placed : context.props) {
    if (bears_feet(placed.prop) && on_floor(placed.prop.size).minCoeff() >= kDeck)
      level = std::max(level, top_under(placed, base + Vec3(0, kSameLevel, 0)).value_or(0));
  }
  // A deck with no way up is a big table, and is reached across.
  return find_flights(context.props, standpoint(context), context.heading(), at_height(on_floor(base), level), true)
             ? level
             : context.actor.level();
}

Routine join_level_of(Context& context, Vec3 base) {
  const Vec3 goal = at_height(on_floor(base), working_level(context, base));
  co_await change_level(context, goal, true, {});
}

Routine finish_flight(Context& context) {
  const Vec2 ground = ground_underfoot(context);
  if (std::abs(ground.x() - ground.y()) < kSameLevel || !context.stands_tall()) co_return;
  const std::vector<Flight> flights = flights_from(context.props, standpoint(context), context.heading());
  if (flights.empty()) co_return;
  const Crossing crossing{flights.front(), {}, std::nullopt};
  co_await take_flight(context, crossing);
}

Routine step_on(Context& context, const Step& step, const deeds::StepOn& order) {
  const PlacedProp placed = context.prop(order.prop);
  if (is_free(placed.prop)) throw TaskFailed(in_quotes(order.prop) + " would not stay put under the actor");
  if (!bears_feet(placed.prop)) throw TaskFailed(in_quotes(order.prop) + " is not something to stand on");
  const Footprint outline = footprint(placed);
  if (std::abs(context.actor.level() - outline.top) < kSameLevel && outline.distance(context.place()) < 0) co_return;
  const auto flight = way_onto(context, placed);
  const Vec3 goal = flight ? flight->to : at_height(outline.centre, outline.top);
  if (!find_flights(context.props, standpoint(context), context.heading(), goal))
    throw TaskFailed("there is no way onto " + in_quotes(order.prop) +
                     ": a step is at most 0.4 m, and needs room before it");
  context.marker = goal;
  co_await change_level(context, goal, false, step.way);
  if ((standpoint(context) - goal).norm() < (walks_next(context) ? kClimb.passing_goal : kClimb.at_goal) ||
      says_jump(step.way))
    co_return;
  Walk walk;
  walk.style = step.way;
  walk.destination = [&] { return Spot{on_floor(goal), std::nullopt}; };
  co_await walk_to(context, walk);
}

Routine step_off(Context& context, const Step& step, const deeds::StepOff& order) {
  Vec3 goal = at_height(context.place() + facing(context.heading()), 0);
  if (!order.prop.empty()) {
    const PlacedProp& placed = context.prop(order.prop);
    const auto flight = way_onto(context, placed);
    goal.y() = flight ? flight->from.y() : placed.transform.position.y();
    if (flight && placed.prop.type == PropType::Stairs) goal = flight->from;
  }
  if (context.actor.level() < goal.y() + kSameLevel) {
    context.notices.push_back(describe(step) + ": the actor is down already");
    co_return;
  }
  co_await change_level(context, goal, true, step.way);
}

Routine step_over(Context& context, const Step& step, const deeds::StepOver& order) {
  constexpr float kBefore = 0.52F;  // Metres from its edge.
  constexpr float kInside = 0.35F;  // Metres from its end.
  const Footprint outline = footprint(context.prop(order.prop));
  if (outline.top - context.actor.level() > kHighestStep)
    throw TaskFailed(in_quotes(order.prop) + " is too high to step over: 0.4 m is the most");
  const bool lengthwise = outline.half.x() >= outline.half.y();
  const Vec2 along = lengthwise ? outline.axis : Vec2(-outline.axis.y(), outline.axis.x());
  const float half = outline.half.minCoeff() + outline.rounding;
  if (2 * half >= kWidestHurdle && !bears_feet(context.prop(order.prop).prop))
    throw TaskFailed(in_quotes(order.prop) + " is too wide to step over");
  Vec2 way(-along.y(), along.x());
  if (way.dot(outline.centre - context.place()) < 0) way = -way;

  const std::vector<Footprint> obstacles = obstacles_except(context, {});
  const float room = std::max(0.F, outline.half.maxCoeff() - kInside);
  const float nearest = std::clamp(along.dot(context.place() - outline.centre), -room, room);
  for (const float offset : {nearest, 0.F, -room, room}) {
    const Vec2 middle = outline.centre + offset * along;
    const Flight flight{at_height(middle - (half + kBefore) * way, context.actor.level()),
                        at_height(middle + (half + kBefore) * way, context.actor.level())};
    if (std::min(clearance(obstacles, on_floor(flight.from)), clearance(obstacles, on_floor(flight.to))) <
        Margins{}.least)
      continue;
    context.marker = flight.to;
    const Crossing crossing{flight, step.way, outline, walks_next(context), true};
    co_await take_flight(context, crossing);
    if ((context.place() - middle).dot(way) < half)
      throw TaskFailed("the actor did not get over " + in_quotes(order.prop));
    co_return;
  }
  throw TaskFailed("there is no room to step over " + in_quotes(order.prop));
}

}  // namespace understudy

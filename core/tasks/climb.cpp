#include "core/tasks/climb.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/language/prompt_facts.h"
#include "core/scene/ground.h"
#include "core/tasks/hop.h"
#include "core/tasks/walk.h"

namespace understudy {
namespace {

constexpr float kShortestTread = 0.2F;  // Metres.
constexpr float kWidestHurdle = 0.36F;  // Metres that one stride spans.

/// A place for a foot, in metres along a flight.
struct Foothold {
  float along = 0;
  bool both = false;  ///< The other foot is brought up beside it.
};

/// Unbroken ground along a flight, and the steps at its ends: positive where the ground beyond is higher.
struct GroundRun {
  float first = 0;
  float last = 0;
  float behind = 0;
  float ahead = 0;
};

std::vector<GroundRun> runs_along(const Relief& relief, const Vec2& from, const Vec2& way, float length) {
  constexpr float kSample = 0.01F;  // Metres.
  std::vector<GroundRun> runs(1);
  float height = relief(from);
  for (int i = 1; kSample * static_cast<float>(i) < length; ++i) {
    const float along = kSample * static_cast<float>(i);
    const float rise = relief(from + along * way) - height;
    height += rise;
    if (std::abs(rise) < kSameLevel / 2) continue;
    runs.back().last = along;
    runs.back().ahead = rise;
    runs.push_back({along, along, -rise, 0});
  }
  runs.back().last = length;
  return runs;
}

/// Every sole lies flat on a run, clear of the risers. Runs shorter than `shortest` are stepped over.
std::vector<Foothold> footholds_on(const std::vector<GroundRun>& runs, float shortest) {
  constexpr float kLongestPace = 0.42F;  // Metres.
  constexpr float kHighStep = 0.25F;     // Metres: it is taken from both feet, and onto both.
  std::vector<Foothold> holds;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const GroundRun& run = runs[i];
    const bool first = i == 0;
    const bool last = i + 1 == runs.size();
    if (!first && !last && run.last - run.first < shortest) {
      if (!holds.empty()) holds.back().both = true;
      continue;
    }
    const bool hurdled = i > 1 && runs[i - 1].last - runs[i - 1].first < shortest;
    const float low = first ? 0
                            : run.first + (run.behind > kHighStep    ? 0.21F
                                           : run.behind > 0          ? 0.15F
                                           : run.behind < -kHighStep ? 0.17F
                                                                     : 0.08F);
    const float high = last ? run.last : run.last - (run.ahead > kHighStep ? 0.24F : run.ahead > 0 ? 0.21F : 0.145F);
    if (high - low > 0.12F) {
      const int paces = static_cast<int>(std::ceil((high - low) / kLongestPace));
      if (!first) holds.push_back({low, std::abs(run.behind) > kHighStep || hurdled});
      for (int pace = 1; pace <= paces; ++pace)
        holds.push_back({std::lerp(low, high, static_cast<float>(pace) / static_cast<float>(paces))});
    } else if (!first) {
      holds.push_back({last ? high : (low + high) / 2});
    }
    if (!holds.empty() && (last || std::abs(run.ahead) > kHighStep)) holds.back().both = true;
  }
  return holds;
}

std::vector<Footfall> footfalls_of(const Context& context, const Flight& flight, const Relief& relief, float shortest) {
  constexpr float kHalfStance = 0.1F;  // Metres.
  // Going down backward uses the footholds of the way up.
  const Vec2 origin = on_floor(flight.backward ? flight.to : flight.from);
  const Vec2 span = on_floor(flight.backward ? flight.from : flight.to) - origin;
  const Vec2 way = span.normalized();
  std::vector<Foothold> holds = footholds_on(runs_along(relief, origin, way, span.norm()), shortest);
  if (flight.backward) {
    if (!holds.empty()) holds.pop_back();
    std::ranges::reverse(holds);
    holds.push_back({0, true});
  }
  const float lead = on_floor(context.at(kLeftAnkle) - context.at(kRightAnkle)).dot(on_floor(flight.to - flight.from));
  Joint ankle = lead < 0 ? kLeftAnkle : kRightAnkle;
  std::vector<Footfall> footfalls;
  for (const Foothold& hold : holds) {
    for (int foot = 0; foot < (hold.both ? 2 : 1); ++foot) {
      const float aside = ankle == kLeftAnkle ? kHalfStance : -kHalfStance;
      const Vec2 point = origin + hold.along * way + aside * facing(heading_of(way) + kPi / 2);
      const float near = relief(point + 0.03F * way) - relief(point);
      const float far = relief(point + 0.06F * way) - relief(point + 0.03F * way);
      const float slope = std::abs(near - far) < 0.01F ? std::atan2(near + far, 0.06F) : 0;
      footfalls.push_back({ankle, at_height(point, relief(point)), heading_of(way), slope});
      ankle = static_cast<Joint>(kMirror[ankle]);
    }
  }
  return footfalls;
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

/// Walks to a flight and takes it. `hurdle` is the outline of something on it to step over.
Routine take_flight(Context& context, Flight flight, std::string style, std::optional<Footprint> hurdle) {
  Stride stride;
  stride.relief = [&context, hurdle, eye = std::max(flight.from.y(), flight.to.y()) + kHighestStep](const Vec2& point) {
    return hurdle && hurdle->distance(point) < 0 ? hurdle->top : ground_under(context.props, at_height(point, eye));
  };
  if (says_jump(style)) {
    const std::optional<Hop> hop = hop_along(flight, stride.relief, hurdle.has_value());
    bool jumped = false;
    if (hop) co_await take_hop(context, *hop, jumped);
    if (jumped) co_return;
    context.notices.push_back(in_quotes(style) +
                              (hop ? ": the body cannot make that jump, so the actor steps"
                                   : ": only one step or a narrow hurdle is jumped, so the actor steps"));
    style.clear();
  }
  if (!flight.underway) {
    Walk walk;
    walk.style = style;
    walk.destination = [&] { return Spot{on_floor(flight.from), heading_of(on_floor(flight.to - flight.from))}; };
    co_await walk_to(context, walk);
    co_await settle(context);
    // It sets out from as far along as it has got.
    const Vec2 way = on_floor(flight.to - flight.from).normalized();
    const Vec2 feet = on_floor(context.at(kLeftAnkle) + context.at(kRightAnkle)) / 2;
    flight.from += at_height(way * way.dot(feet - on_floor(flight.from)), 0);
  }
  stride.footfalls = footfalls_of(context, flight, stride.relief, hurdle ? kWidestHurdle : kShortestTread);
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
  for (int missteps = 0; missteps < kMostMissteps;) {
    const auto flights = find_flights(context.props, standpoint(context), context.heading(), goal, anywhere);
    if (!flights) throw TaskFailed("the goal is unreachable: props block every way to it");
    if (flights->empty()) co_return;
    const Flight flight = flights->front();
    co_await take_flight(context, flight, style, std::nullopt);
    if ((standpoint(context) - flight.to).norm() > 0.25F) ++missteps;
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
  if (std::abs(ground.x() - ground.y()) < kSameLevel || !context.standing()) co_return;
  const std::vector<Flight> flights = flights_from(context.props, standpoint(context), context.heading());
  if (!flights.empty()) co_await take_flight(context, flights.front(), {}, std::nullopt);
}

Routine step_on(Context& context, const Step& step) {
  const PlacedProp placed = context.prop(step.prop);
  if (is_free(placed.prop)) throw TaskFailed(in_quotes(step.prop) + " would not stay put under the actor");
  if (!bears_feet(placed.prop)) throw TaskFailed(in_quotes(step.prop) + " is not something to stand on");
  const Footprint outline = footprint(placed);
  if (std::abs(context.actor.level() - outline.top) < kSameLevel && outline.distance(context.place()) < 0) co_return;
  const auto flight = way_onto(context, placed);
  const Vec3 goal = flight ? flight->to : at_height(outline.centre, outline.top);
  if (!find_flights(context.props, standpoint(context), context.heading(), goal))
    throw TaskFailed("there is no way onto " + in_quotes(step.prop) +
                     ": a step is at most 0.4 m, and needs room before it");
  context.marker = goal;
  co_await change_level(context, goal, false, step.prompt);
  if ((standpoint(context) - goal).norm() < 0.3F || says_jump(step.prompt)) co_return;
  Walk walk;
  walk.style = step.prompt;
  walk.destination = [&] { return Spot{on_floor(goal), std::nullopt}; };
  co_await walk_to(context, walk);
}

Routine step_off(Context& context, const Step& step) {
  Vec3 goal = at_height(context.place() + facing(context.heading()), 0);
  if (!step.prop.empty()) {
    const PlacedProp& placed = context.prop(step.prop);
    const auto flight = way_onto(context, placed);
    goal.y() = flight ? flight->from.y() : placed.transform.position.y();
    if (flight && placed.prop.type == PropType::Stairs) goal = flight->from;
  }
  if (context.actor.level() < goal.y() + kSameLevel) {
    context.notices.push_back(describe(step) + ": the actor is down already");
    co_return;
  }
  co_await change_level(context, goal, true, step.prompt);
}

Routine step_over(Context& context, const Step& step) {
  constexpr float kBefore = 0.52F;  // Metres from its edge.
  constexpr float kInside = 0.35F;  // Metres from its end.
  const Footprint outline = footprint(context.prop(step.prop));
  if (outline.top - context.actor.level() > kHighestStep)
    throw TaskFailed(in_quotes(step.prop) + " is too high to step over: 0.4 m is the most");
  const bool lengthwise = outline.half.x() >= outline.half.y();
  const Vec2 along = lengthwise ? outline.axis : Vec2(-outline.axis.y(), outline.axis.x());
  const float half = outline.half.minCoeff() + outline.rounding;
  if (2 * half >= kWidestHurdle && !bears_feet(context.prop(step.prop).prop))
    throw TaskFailed(in_quotes(step.prop) + " is too wide to step over");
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
        Berth{}.least)
      continue;
    context.marker = flight.to;
    co_await take_flight(context, flight, step.prompt, outline);
    if ((context.place() - middle).dot(way) < half)
      throw TaskFailed("the actor did not get over " + in_quotes(step.prop));
    co_return;
  }
  throw TaskFailed("there is no room to step over " + in_quotes(step.prop));
}

}  // namespace understudy

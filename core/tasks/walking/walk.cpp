#include "core/tasks/walking/walk.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/scene/flights.h"
#include "core/tasks/acts/act.h"
#include "core/tasks/doors/doors.h"
#include "core/tasks/loads/load.h"
#include "core/tasks/seats/posture.h"
#include "core/tasks/walking/make_way.h"
#include "core/tasks/walking/pacer.h"
#include "core/tasks/walking/traffic.h"

namespace understudy {
namespace {

struct WalkSettings {
  float least_askew = 0.2F;         ///< Radians that a stop may be off its heading,
  float askew_by_tolerance = 1.6F;  ///< or this many for each metre of tolerance.
  float stopped = 0.25F;            ///< m/s.
  float going_by = 0.3F;            ///< m/s away from the goal, of one who has passed it.
  float passing_askew = 0.45F;      ///< Radians off the heading, for a walk that ends on the move.
  float as_good_as_there = 1.2F;    ///< Metres from a goal that another stands on.
  float lay_by_slack = 0.2F;        ///< Metres.
  float gain = 0.1F;                ///< Metres nearer that count as getting on.
  float strict_for = 0.7F;          ///< Seconds with no gain, after which the tolerance grows,
  float relenting_for = 3.F;        ///< and for how many.
  float turning_slack = 0.15F;      ///< Metres, of a turn before a low gait,
  float turning_toward = 1.5F;      ///< which faces the point this far along the route.
  float steady = 0.12F;             ///< m/s, of one who has settled,
  float foot_down = 0.015F;         ///< with each sole within these metres of the ground.
};
constexpr WalkSettings kWalk;

constexpr float kShuffle = 0.45F;  // Metres: nearer than this, the walker steps over without turning.
constexpr float kCrawlTolerance = 0.3F;

/// Whether a walk is over, `miss` metres and `turn` radians from its spot.
bool has_arrived(const Context& context, const Walk& walk, const Vec2& miss, float turn, float leniency) {
  const bool near = miss.norm() < leniency * walk.tolerance;
  if (walk.exit_speed == 0)
    return near && turn < leniency * std::max(kWalk.least_askew, kWalk.askew_by_tolerance * walk.tolerance) &&
           context.speed() < kWalk.stopped * leniency;
  const bool gone_by = miss.norm() < kShuffle && miss.dot(on_floor(context.body().centre_velocity)) < 0 &&
                       context.speed() > kWalk.going_by;
  return (near || gone_by) && turn < leniency * kWalk.passing_askew;
}

/// Whether a walk ends `miss` metres short, since another stays on its spot. Fails if one stays in the way.
bool gives_up_waiting(Context& context, const Context& barring, float miss, float waited) {
  constexpr float kCourtesy = 1.5F;  // Seconds.
  constexpr float kLongestWait = 12;
  if (waited < (barring.step == nullptr && barring.route.empty() ? kCourtesy : kLongestWait)) return false;
  if (miss > kWalk.as_good_as_there || context.step == nullptr || context.step->verb() != Verb::Go)
    throw TaskFailed(in_quotes(barring.name) + " is in the way");
  context.notices.push_back(describe(*context.step) + ": " + in_quotes(barring.name) +
                            " is on that spot, so the walk ends beside it");
  return true;
}

/// The speed that traffic allows, given the one that it last did. A sudden fall is planned for at once.
float limit_in_traffic(Context& context, float pace, float before) {
  constexpr float kSudden = 0.3F;    // m/s.
  constexpr float kResuming = 1.5F;  // m/s^2.
  const float yielding = yielding_pace(context, pace);
  context.replan = context.replan || yielding < std::min(before, context.speed()) - kSudden;
  const float limit = std::min(yielding, before + kResuming / kTakeFps);
  return limit < pace ? limit : kMostPace;
}

/// One who has lifted a load stands with the toes against what it was on. A foot that went round in a turn there would
/// catch, and the arms are not free to save the fall.
Routine back_off(Context& context, const Walk& walk) {
  constexpr float kToeRoom = 0.4F;   // Metres from the pelvis.
  constexpr float kStepBack = 0.3F;  // Metres.
  constexpr float kFarOff = 0.8F;    // Metres to the goal.
  constexpr float kStepping = 0.8F;  // Seconds.
  constexpr float kSoonest = 0.4F;
  const std::vector<Footprint> obstacles = obstacles_except(context, walk.carried);
  const Spot back{context.place() - kStepBack * facing(context.heading()), context.heading()};
  const auto room = [&] { return clearance(obstacles, context.place()); };
  if ((walk.destination().point - context.place()).norm() < kFarOff ||
      clearance(obstacles, back.point) < room() + kStepBack / 2)
    co_return;
  context.replan = true;
  for (const double began = context.now; room() < kToeRoom && context.since(began) < kStepping; co_await kNextFrame) {
    context.intend(kWalkPrompt);
    for (const float seconds : {std::max(kSoonest, kStepping - context.since(began)), kPlanSeconds})
      context.aim_over(seconds, back.point, back.heading);
    if (walk.each_frame) walk.each_frame();
  }
}

std::optional<std::size_t> nearest_among(const Context& context, std::span<const Footprint> obstacles,
                                         std::span<const Spot> spots, std::span<const float> penalties) {
  constexpr float kElbowRoom = 0.17F;  // Metres.
  std::optional<std::size_t> best;
  float least = 0;
  for (std::size_t i = 0; i < spots.size(); ++i) {
    const float penalty = penalties.empty() ? 0 : penalties[i];
    if (best && penalty + (spots[i].point - context.place()).norm() >= least) continue;
    if (clearance(obstacles, spots[i].point) < kElbowRoom) continue;
    const auto route = route_or_squeeze(obstacles, context.place(), spots[i].point);
    if (!route || (best && penalty + route_length(*route) >= least)) continue;
    best = i;
    least = penalty + route_length(*route);
  }
  return best;
}

Routine take_route(Context& context, const Walk& walk, float short_by);

/// Steps aside, and waits there for another to come by.
Routine give_way(Context& context, const Walk& walk, LayBy lay_by) {
  constexpr float kLongestCourtesy = 8;  // Seconds.
  Walk aside;
  aside.destination = [&] { return Spot{lay_by.point, std::nullopt}; };
  aside.tolerance = kWalk.lay_by_slack;
  aside.carried = walk.carried;
  aside.each_frame = walk.each_frame;
  aside.over = [&] { return !is_awaited(lay_by); };
  context.route.clear();
  co_await take_route(context, aside, 0);
  Routine waiting = rest(context, std::nullopt);
  for (const double began = context.now; is_awaited(lay_by) && context.since(began) < kLongestCourtesy;
       co_await kNextFrame) {
    waiting.advance();
    if (walk.each_frame) walk.each_frame();
  }
  context.replan = true;
}

/// Takes the route in the step's gait, until it is over or within `short_by` metres of its end.
Routine take_route(Context& context, const Walk& walk, float short_by) {
  constexpr float kPatience = 8;           // Seconds without getting nearer.
  constexpr float kLadenBriskness = 0.6F;  // A load pulls forward one who sets off before the feet are under it.
  std::optional<Pacer> pacer(std::in_place, context, walk);
  RouteKeeper keeper;
  Routine waiting;
  float nearest = std::numeric_limits<float>::max();
  double gained = context.now;
  double unbarred = context.now;
  bool arriving = false;
  float limit = kMostPace;
  for (context.replan = true; !(walk.over && walk.over()); co_await kNextFrame) {
    if (const Posture posture = posture_of(context); posture == Posture::Seated || posture == Posture::LyingOnProp) {
      co_await get_up(context, {});  // It has stumbled onto the furniture.
      context.route.clear();
      gained = context.now;
    }
    if (const std::optional<LayBy> lay_by =
            context.route.size() > 1 ? lay_by_for(context, keeper.progress()) : std::nullopt) {
      co_await give_way(context, walk, *lay_by);
      gained = context.now;
    }
    const Spot spot = walk.destination();
    keeper.update(context, walk, spot.point);
    if (const PlacedProp* door = door_ahead(context, walk, keeper.progress(), keeper.on_last_leg()); door != nullptr) {
      const std::string name = door->prop.name;
      co_await open_door(context, name, walk.style, true);
      pacer.emplace(context, walk);
      keeper.update(context, walk, spot.point);
      gained = context.now;
    }
    const float miss = (spot.point - context.place()).norm();
    const float turn = spot.heading ? std::abs(wrapped(*spot.heading - context.heading())) : 0;
    const float left = std::max(miss, route_length(context.route) - keeper.progress()) + turn / 10;
    if (left < nearest - kWalk.gain || left > nearest + 1) {
      nearest = left;
      gained = context.now;
    }
    // The last centimetres are not worth shuffling for ever.
    const float leniency = 1 + std::clamp(context.since(gained) - kWalk.strict_for, 0.F, kWalk.relenting_for) / 2;
    constexpr float kArrived = 0.15F;  // Metres.
    if (walk.lead == 0.F && keeper.on_last_leg() && miss < kArrived && context.step != nullptr &&
        context.step->verb() == Verb::Go)
      context.mark();
    if (keeper.on_last_leg() &&
        (left < short_by || has_arrived(context, walk, spot.point - context.place(), turn, leniency)))
      break;
    if (context.since(gained) > kPatience) throw TaskFailed("the actor stopped getting nearer to the goal");

    Going going{0, walk.exit_speed, spot.heading};
    const Context* barring = who_bars_the_way(context, keeper.progress());
    if (barring == nullptr) unbarred = context.now;
    if (barring != nullptr && gives_up_waiting(context, *barring, miss, context.since(unbarred))) break;
    if (const std::optional<float> pace = barring != nullptr ? std::nullopt : pacer->pace(keeper, going)) {
      context.replan = context.replan || std::exchange(waiting, {}).started();
      going.pace = *pace;
      if (held_prop(context) != nullptr) going.briskness = kLadenBriskness;
      limit = going.limit = limit_in_traffic(context, *pace, limit);
      // A plain walk makes the most exact last steps.
      arriving = walk.exit_speed == 0 && short_by == 0 && left < (arriving ? 2 * kShuffle : kShuffle);
      context.intend(arriving ? kWalkPrompt : pacer->prompt());
      context.intent.in_character = pacer->in_character();
      pacer->walker().steer(context, keeper, going);
    } else {
      if (!waiting.started()) waiting = rest(context, std::nullopt);
      waiting.advance();
      gained = context.now;
    }
    if (walk.each_frame) walk.each_frame();
  }
  context.route.clear();
}

/// Crawls, and gets up for the last steps if there is something to do there.
Routine crawl_to(Context& context, const Walk& walk, std::shared_ptr<const GaitLoop> gait) {
  const bool stays_down = context.step != nullptr && context.step->verb() == Verb::Go && !walk.destination().heading;
  Walk upright = walk;
  upright.style = kWalkPrompt;
  upright.any_gait = false;
  if (stays_down || (walk.destination().point - context.place()).norm() > 4 * kCrawlTolerance) {
    const auto route = route_or_squeeze(obstacles_except(context, walk.carried), context.place(),
                                        walk.destination().point, walk.margins);
    if (route && context.stands_tall()) {
      // A body turns more easily on its feet.
      Walk turning;
      turning.style = kWalkPrompt;
      turning.tolerance = kWalk.turning_slack;
      turning.destination =
          [spot = Spot{context.place(), heading_of(Vec2(along_route(*route, kWalk.turning_toward) - context.place())) -
                                            gait->bearing()}] { return spot; };
      co_await take_route(context, turning, 0);
    }
    co_await get_ready(context, gait->performance());
    co_await take_route(context, walk, (stays_down ? 1.F : 3.F) * kCrawlTolerance);
  }
  if (stays_down || (walk.over && walk.over())) co_return;
  co_await get_up(context, {});
  co_await take_route(context, upright, 0);
}

}  // namespace

std::vector<Footprint> obstacles_except(const Context& context, std::span<const std::string> names,
                                        const std::string& minded) {
  const PlacedProp* held = held_prop(context);
  const std::vector<std::string> load =
      held != nullptr ? stack_on(context, held->prop.name) : std::vector<std::string>();
  std::vector<Footprint> obstacles = obstacles_on(context.props, context.actor.level(), [&](const Prop& prop) {
    return (prop.type == PropType::Ball && prop.name != minded) || std::ranges::find(names, prop.name) != names.end() ||
           std::ranges::find(load, prop.name) != load.end();
  });
  for (const PlacedProp& placed : context.props) {
    if (placed.prop.type == PropType::Door && placed.prop.name == minded && std::ranges::count(names, minded) == 0)
      obstacles.push_back(footprint(placed));
    if (placed.prop.type != PropType::Person || std::ranges::find(names, placed.prop.name) != names.end()) continue;
    if (const std::optional<Footprint> outline = bystander(context, placed)) obstacles.push_back(*outline);
  }
  return obstacles;
}

std::optional<std::size_t> nearest_spot(const Context& context, std::span<const Footprint> obstacles,
                                        std::span<const Spot> spots, std::span<const float> penalties) {
  if (const auto best = nearest_among(context, obstacles, spots, penalties)) return best;
  // Those who only stand about will step aside, if there is no other way.
  std::vector<Footprint> staying(obstacles.begin(), obstacles.end());
  for (const Context* other : context.cast) {
    if (!would_make_way(*other, context)) continue;
    const Vec2 middle = footprint(context.prop(other->name)).centre;
    std::erase_if(staying, [&](const Footprint& outline) { return outline.centre == middle; });
  }
  return staying.size() < obstacles.size() ? nearest_among(context, staying, spots, penalties) : std::nullopt;
}

Routine walk_to(Context& context, const Walk& walk) {
  const std::shared_ptr<const GaitLoop> gait = gait_for(context, walk.any_gait ? "" : walk.style);
  if (held_prop(context) != nullptr) co_await back_off(context, walk);
  Routine going = gait->low() ? crawl_to(context, walk, gait) : take_route(context, walk, 0);
  co_await going;
}

Routine settle(Context& context) {
  constexpr float kLongest = 1;  // Seconds.
  const auto steady = [&context] {
    return context.speed() < kWalk.steady && std::max(context.at(kLeftAnkle).y(), context.at(kRightAnkle).y()) <
                                                 context.actor.level() + kSoleDepth + kWalk.foot_down;
  };
  for (const double began = context.now; !steady() && context.since(began) < kLongest; co_await kNextFrame) {
    context.intend(kStandPrompt);
  }
}

Routine stand_at(Context& context, Spot spot) {
  constexpr float kDisplaced = 0.3F;  // Metres: after a shove this large, it stays where it has ended up.
  for (;; co_await kNextFrame) {
    if ((context.place() - spot.point).norm() > kDisplaced) spot = {context.place(), context.heading()};
    context.intend(kStandPrompt);
    context.aim_over(kPlanSeconds, spot.point, spot.heading);
  }
}

}  // namespace understudy

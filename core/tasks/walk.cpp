#include "core/tasks/walk.h"

#include <algorithm>

#include "core/scene/flights.h"
#include "core/tasks/load.h"
#include "core/tasks/posture.h"

namespace understudy {
namespace {

constexpr float kPlainPace = 1.1F;         // m/s.
constexpr float kAcceleration = 0.9F;      // m/s^2.
constexpr float kBraking = 0.7F;           // m/s^2.
constexpr float kTurnRate = 1.6F;          // rad/s.
constexpr float kSteppedTurnRate = 1.15F;  // rad/s, on the spot.
constexpr float kShuffle = 0.45F;          // Metres: nearer than this, the walker steps over without turning.
constexpr float kShufflePace = 0.35F;      // m/s.

/// Where a person with human acceleration and turning would be on the route over the coming plan.
struct Forecast {
  Spot midway;
  Spot end;
};

Forecast forecast(const Context& context, float progress, const Gait& gait, std::optional<float> last_heading) {
  constexpr int kTicks = 40;
  constexpr float kTick = kPlanSeconds / kTicks;
  constexpr float kLookAhead = 0.5F;  // Metres.
  const float length = route_length(context.route);
  const auto course = [&](float from) -> Vec2 {
    return (along_route(context.route, from + kLookAhead) - along_route(context.route, std::min(from, length - 0.05F)))
        .normalized();
  };
  float speed = std::max(0.F, on_floor(context.body().centre_velocity).dot(course(progress)));
  float heading = context.heading();
  const bool shuffling = length - progress < kShuffle && speed < 1.5F * kShufflePace;
  Forecast out;
  for (int tick = 1; tick <= kTicks; ++tick) {
    const float left = length - progress;
    const bool closing = shuffling || left < kShuffle;
    // It stops first, and then steps round to its last heading.
    const float at_goal = shuffling ? last_heading.value_or(heading) : heading;
    const float wanted = closing ? at_goal : heading_of(course(progress)) - gait.bearing;
    const float turn = wrapped(wanted - heading);
    const float most = (closing ? kSteppedTurnRate : kTurnRate) * kTick;
    heading += std::clamp(turn, -most, most);

    const float bend = std::acos(std::clamp(course(progress).dot(course(progress + kLookAhead)), -1.F, 1.F));
    float allowed =
        closing ? gait.pace : gait.pace * std::max(0.F, std::cos(std::min(std::abs(turn), kPi / 1.5F) * 0.75F));
    allowed =
        std::min({allowed, 0.7F * kTurnRate * kLookAhead / std::max(bend, 0.01F), shuffling ? kShufflePace : allowed});
    speed = std::clamp(allowed, speed - 2 * kBraking * kTick, speed + kAcceleration * kTick);
    speed = std::min(speed, std::sqrt(2 * kBraking * left));
    progress = std::min(length, progress + speed * kTick);

    out.end = {along_route(context.route, progress), heading};
    if (tick == kTicks / 2) out.midway = out.end;
  }
  return out;
}

Forecast turn_on_the_spot(const Vec2& place, float heading, float turn) {
  const float most = kSteppedTurnRate * kPlanSeconds;
  return {{place, heading + std::clamp(turn, -most / 2, most / 2)}, {place, heading + std::clamp(turn, -most, most)}};
}

/// Changes when any obstacle moves by more than a few centimetres.
float layout_of(std::span<const Footprint> obstacles) {
  float sum = 0;
  for (const Footprint& o : obstacles)
    sum += o.centre.x() + 1.7F * o.centre.y() + o.axis.x() * o.half.x() + o.half.sum() + 1;
  return sum;
}

/// Keeps the context's route true to the goal, the props and where the walker has got to.
class RouteKeeper {
 public:
  void update(Context& context, const Walk& walk, const Vec2& goal) {
    constexpr float kStrayed = 0.3F;     // Metres.
    constexpr float kLookEvery = 0.25F;  // Seconds.
    if (!context.route.empty() && looked_) {
      progress_ = progress_on_route(context.route, context.place(), progress_ - 0.3F, progress_ + 0.6F);
      for (; !marks_.empty() && marks_.front().first < progress_ + kStrayed; marks_.pop_front())
        passed_ = marks_.front().second + 1;
      if (context.since(*looked_) < kLookEvery) return;
    }
    const std::vector<Footprint> obstacles = obstacles_except(context, walk.carried, walk.minded);
    const float layout = layout_of(obstacles);
    const bool stale = !looked_ || context.route.size() <= 2 || std::abs(layout - layout_) > 0.04F ||
                       (goal - context.route.back()).norm() > 0.02F ||
                       (along_route(context.route, progress_) - context.place()).norm() > kStrayed;
    looked_ = context.now;
    if (!stale) return;
    context.route = {context.place()};
    marks_.clear();
    float length = 0;
    const auto extend = [&](const Vec2& to) {
      const auto leg = find_route(obstacles, context.route.back(), to, walk.berth);
      if (!leg) return false;
      length += route_length(*leg);
      context.route.insert(context.route.end(), leg->begin() + 1, leg->end());
      return true;
    };
    for (std::size_t i = passed_; i < walk.via.size(); ++i) {
      const bool apart = (walk.via[i] - context.route.back()).norm() > kStrayed;
      if (apart && clearance(obstacles, walk.via[i]) > walk.berth.least && extend(walk.via[i]))
        marks_.emplace_back(length, i);
    }
    if (!extend(goal)) throw TaskFailed("the goal is unreachable: props block every way to it");
    layout_ = layout;
    progress_ = 0;
  }

  [[nodiscard]] bool on_last_leg() const { return marks_.empty(); }
  [[nodiscard]] float progress() const { return progress_; }

 private:
  std::optional<double> looked_;
  float layout_ = 0;
  float progress_ = 0;
  std::size_t passed_ = 0;                           ///< How many of the points on the way.
  std::deque<std::pair<float, std::size_t>> marks_;  ///< How far along the route each of the rest is, and its index.
};

}  // namespace

std::vector<Footprint> obstacles_except(const Context& context, std::span<const std::string> names,
                                        const std::string& minded) {
  const PlacedProp* held = held_prop(context);
  const std::vector<std::string> load =
      held != nullptr ? stack_on(context, held->prop.name) : std::vector<std::string>();
  return obstacles_on(context.props, context.actor.level(), [&](const Prop& prop) {
    return (prop.type == PropType::Ball && prop.name != minded) || std::ranges::find(names, prop.name) != names.end() ||
           std::ranges::find(load, prop.name) != load.end();
  });
}

std::optional<std::size_t> nearest_spot(const Context& context, std::span<const Footprint> obstacles,
                                        std::span<const Spot> spots, std::span<const float> penalties) {
  constexpr float kElbowRoom = 0.17F;  // Metres.
  std::optional<std::size_t> best;
  float least = 0;
  for (std::size_t i = 0; i < spots.size(); ++i) {
    const float penalty = penalties.empty() ? 0 : penalties[i];
    if (best && penalty + (spots[i].point - context.place()).norm() >= least) continue;
    if (clearance(obstacles, spots[i].point) < kElbowRoom) continue;
    const auto route = find_route(obstacles, context.place(), spots[i].point);
    if (!route || (best && penalty + route_length(*route) >= least)) continue;
    best = i;
    least = penalty + route_length(*route);
  }
  return best;
}

Routine walk_to(Context& context, const Walk& walk) {
  constexpr float kPatience = 8;  // Seconds without getting nearer.
  std::string style = walk.style.empty() ? kWalkPrompt : walk.style;
  Gait gait = walk.style.empty() || walk.any_gait ? Gait{kPlainPace} : context.repertoire.gait(style);
  if (!gait.travels()) {
    style = std::string(kWalkPrompt) + " and " + style;
    gait = {0.8F * kPlainPace};
  }
  gait.pace = std::min(gait.pace, walk.fastest);

  RouteKeeper keeper;
  float nearest = std::numeric_limits<float>::max();
  double gained = context.now;
  bool arriving = false;
  std::optional<Vec2> pivot;
  for (context.replan = true;; co_await kNextFrame) {
    if (const Posture posture = posture_of(context); posture == Posture::Seated || posture == Posture::LyingOnProp) {
      co_await get_up(context, {});  // It has stumbled onto the furniture.
      context.route.clear();
      gained = context.now;
    }
    const Spot spot = walk.destination();
    keeper.update(context, walk, spot.point);
    const float miss = (spot.point - context.place()).norm();
    const float turn = spot.heading ? std::abs(wrapped(*spot.heading - context.heading())) : 0;
    const float left = std::max(miss, route_length(context.route) - keeper.progress()) + turn / 10;
    if (left < nearest - 0.1F || left > nearest + 1) {
      nearest = left;
      gained = context.now;
    }
    // The last centimetres are not worth shuffling for ever.
    const float leniency = 1 + std::clamp(context.since(gained) - 1, 0.F, 3.F) / 2;
    if (keeper.on_last_leg() && miss < leniency * walk.tolerance && turn < leniency * 0.2F &&
        context.speed() < 0.2F * leniency)
      break;
    if (context.since(gained) > kPatience) throw TaskFailed("the actor stopped getting nearer to the goal");

    // A plain walk makes the most exact last steps. From a standstill, it turns on the spot before it sets off.
    arriving = left < (arriving ? 2 * kShuffle : kShuffle);
    const Vec2 way = along_route(context.route, keeper.progress() + kShuffle) - context.place();
    const float veer = wrapped(heading_of(way) - gait.bearing - context.heading());
    if (arriving || std::abs(veer) < radians(35)) {
      pivot.reset();
    } else if (!pivot && std::abs(veer) > radians(60) && context.speed() < kShufflePace) {
      pivot = context.place();
      context.replan = true;
    }
    const Forecast ahead = pivot ? turn_on_the_spot(*pivot, context.heading(), veer)
                                 : forecast(context, keeper.progress(), gait, spot.heading);
    context.intend(arriving || pivot ? kWalkPrompt : style);
    context.aim_over(kPlanSeconds / 2, ahead.midway.point, ahead.midway.heading);
    context.aim_over(kPlanSeconds, ahead.end.point, ahead.end.heading);
    if (walk.each_frame) walk.each_frame();
  }
  context.route.clear();
}

Routine settle(Context& context) {
  constexpr float kLongest = 1;  // Seconds.
  const auto steady = [&context] {
    return context.speed() < 0.12F && std::max(context.at(kLeftAnkle).y(), context.at(kRightAnkle).y()) <
                                          context.actor.level() + kSoleDepth + 0.015F;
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

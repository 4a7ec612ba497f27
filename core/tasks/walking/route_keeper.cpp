#include "core/tasks/walking/route_keeper.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/tasks/walking/traffic.h"

namespace understudy {
namespace {

struct RouteKeeperSettings {
  float touching = 0.05F;         ///< Metres from an end of the route within which a person cannot be gone round.
  float strayed = 0.3F;           ///< Metres off the route at which it is found afresh,
  float strayed_by_speed = 0.1F;  ///< and more for each m/s.
  float sought_behind = 0.3F;     ///< Metres along it within which the body is looked for.
  float sought_ahead = 0.6F;      ///< Likewise.
  float props_moved = 0.04F;      ///< About the metres by which props must move for a new route,
  float goal_moved = 0.02F;       ///< or the goal.
  float tangent = 0.1F;           ///< Metres to either side that give its direction.
  float room_ahead = 0.5F;        ///< Metres along it over which room is judged.
  float narrow_behind = 0.25F;    ///< Metres for which a narrow place counts once it is passed,
  float narrow_ahead = 0.6F;      ///< and before it is reached.
};
constexpr RouteKeeperSettings kRouteKeeper;

constexpr float kSoundingGap = 0.1F;  // Metres.
constexpr float kAmpleRoom = 2;
constexpr float kSidewaysRoom = 0.15F;

/// Changes when any obstacle moves by more than a few centimetres.
float layout_of(std::span<const Footprint> obstacles) {
  float sum = 0;
  for (const Footprint& o : obstacles)
    sum += o.centre.x() + 1.7F * o.centre.y() + o.axis.x() * o.half.x() + o.half.sum() + 1;
  return sum;
}

/// One who has risen from a chair at a table stands in a gap that is too fine for the search, and leaves it straight.
std::optional<std::vector<Vec2>> route_out_of_gap(std::span<const Footprint> obstacles, const Vec2& from,
                                                  const Vec2& to, const Margins& margins) {
  constexpr int kWaysOut = 24;
  constexpr int kSoundings = 10;
  constexpr float kShinRoom = 0.085F;  // Metres.
  constexpr float kOpenFloor = 0.24F;
  const float own = clearance(obstacles, from);
  if (own >= kOpenFloor) return std::nullopt;
  std::vector<Vec2> exits;
  for (int way = 0; way < kWaysOut; ++way) {
    for (int i = 1; i <= kSoundings; ++i) {
      const Vec2 point =
          from + kSoundingGap * static_cast<float>(i) * facing(2 * kPi * static_cast<float>(way) / kWaysOut);
      const float room = clearance(obstacles, point);
      if (room >= kOpenFloor) exits.push_back(point);
      if (room >= kOpenFloor || room < std::min(own, kShinRoom)) break;
    }
  }
  if (exits.empty()) return std::nullopt;
  const Vec2 exit =
      std::ranges::min(exits, {}, [&](const Vec2& point) { return (point - from).norm() + (to - point).norm(); });
  auto route = find_route(obstacles, exit, to, margins);
  if (route) route->insert(route->begin(), from);
  return route;
}

/// The props, and those of the cast who can be walked around. The others are waited for.
std::vector<Footprint> obstacles_for(const Context& context, const Walk& walk, const Vec2& goal) {
  if (context.cast.empty()) return obstacles_except(context, walk.carried, walk.minded);
  std::vector<std::string> all_people = walk.carried;
  for (const Context* other : context.cast) all_people.push_back(other->name);
  std::vector<Footprint> obstacles = obstacles_except(context, all_people, walk.minded);
  const auto route = route_or_squeeze(obstacles, context.place(), goal, walk.margins);
  if (!route) return obstacles;
  std::vector<Footprint> people = passers_by(context, *route);
  if (!people.empty()) {
    // One who is passing through a gap is waited for, sooner than going a long way round.
    constexpr float kLongestDetour = 2;  // Metres.
    std::vector<Footprint> all = obstacles;
    all.insert(all.end(), people.begin(), people.end());
    const auto around = find_route(all, context.place(), goal, walk.margins);
    if (!around || route_length(*around) > route_length(*route) + kLongestDetour) people.clear();
  }
  for (const PlacedProp& placed : context.props) {
    const auto outline = placed.prop.type == PropType::Person ? bystander(context, placed) : std::nullopt;
    if (outline) people.push_back(*outline);
  }
  std::erase_if(people, [&](const Footprint& outline) {
    return std::min(outline.distance(goal), outline.distance(context.place())) < kRouteKeeper.touching;
  });
  people.insert(people.end(), obstacles.begin(), obstacles.end());
  return find_route(people, context.place(), goal, walk.margins) ? people : obstacles;
}

}  // namespace

std::optional<std::vector<Vec2>> route_or_squeeze(std::span<const Footprint> obstacles, const Vec2& from,
                                                  const Vec2& to, const Margins& margins) {
  auto route = find_route(obstacles, from, to, margins);
  // A load needs its room.
  if (route || margins.least > Margins{}.least) return route;
  const Margins sideways{kSidewaysRoom, margins.liked};
  route = find_route(obstacles, from, to, sideways);
  return route ? route : route_out_of_gap(obstacles, from, to, sideways);
}

std::string what_blocks(const Context& context, const Vec2& point, const std::string& besides) {
  constexpr std::size_t kMostTried = 4;
  std::vector<std::pair<float, std::string>> near;
  for (const PlacedProp& placed : context.props) {
    const Footprint outline = footprint(placed);
    if (placed.prop.name != besides)
      near.emplace_back(std::min(outline.distance(point), outline.distance(context.place())), placed.prop.name);
  }
  std::ranges::sort(near);
  for (const auto& [distance, name] : std::span(near).first(std::min(kMostTried, near.size()))) {
    if (find_route(obstacles_except(context, {&name, 1}), context.place(), point)) return in_quotes(name) + " blocks";
  }
  return "props block";
}

void RouteKeeper::update(Context& context, const Walk& walk, const Vec2& goal) {
  constexpr float kLookEvery = 0.25F;  // Seconds.
  const float strayed = kRouteKeeper.strayed + kRouteKeeper.strayed_by_speed * context.speed();
  if (walk.sidles) {
    const Vec2 along = facing(walk.destination().heading.value_or(context.heading()) + kPi / 2);
    context.route = {goal + along * along.dot(context.place() - goal), goal};
    soundings_.assign(static_cast<std::size_t>(route_length(context.route) / kSoundingGap) + 1, {0, true});
    return;
  }
  if (!context.route.empty() && looked_) {
    progress_ = progress_on_route(context.route, context.place(), progress_ - kRouteKeeper.sought_behind,
                                  progress_ + kRouteKeeper.sought_ahead);
    for (; !marks_.empty() && marks_.front().first < progress_ + strayed; marks_.pop_front())
      passed_ = marks_.front().second + 1;
    if (context.since(*looked_) < kLookEvery) return;
  }
  const std::vector<Footprint> obstacles = obstacles_for(context, walk, goal);
  const float layout = layout_of(obstacles);
  const bool stale = !looked_ || context.route.size() <= 2 || std::abs(layout - layout_) > kRouteKeeper.props_moved ||
                     (goal - context.route.back()).norm() > kRouteKeeper.goal_moved ||
                     (along_route(context.route, progress_) - context.place()).norm() > strayed;
  looked_ = context.now;
  if (!stale) return;
  context.route = {context.place()};
  marks_.clear();
  float length = 0;
  const auto extend = [&](const Vec2& to) {
    const auto leg = route_or_squeeze(obstacles, context.route.back(), to, walk.margins);
    if (!leg) return false;
    length += route_length(*leg);
    context.route.insert(context.route.end(), leg->begin() + 1, leg->end());
    return true;
  };
  for (std::size_t i = passed_; i < walk.via.size(); ++i) {
    const bool apart = (walk.via[i] - context.route.back()).norm() > strayed;
    if (apart && clearance(obstacles, walk.via[i]) > walk.margins.least && extend(walk.via[i]))
      marks_.emplace_back(length, i);
  }
  if (!extend(goal)) throw TaskFailed("the goal is unreachable: " + what_blocks(context, goal) + " every way to it");
  layout_ = layout;
  progress_ = 0;
  sound(context.route, obstacles);
}

void RouteKeeper::sound(std::span<const Vec2> route, std::span<const Footprint> obstacles) {
  constexpr float kFarthestSounding = 40;  // Metres.
  constexpr float kShoulders = 0.54F;
  soundings_.clear();
  const float length = std::min(route_length(route), kFarthestSounding);
  for (int i = 0; static_cast<float>(i) * kSoundingGap <= length; ++i) {
    const float along = static_cast<float>(i) * kSoundingGap;
    const Vec2 point = along_route(route, along);
    Sounding& here = soundings_.emplace_back(Sounding{clearance(obstacles, point), false});
    if (here.room > kShoulders / 2) continue;
    const Vec2 across = facing(heading_of(Vec2(along_route(route, along + kRouteKeeper.tangent) -
                                               along_route(route, along - kRouteKeeper.tangent))) +
                               kPi / 2);
    const float reach = kShoulders - here.room;
    here.narrow =
        std::max(clearance(obstacles, point + reach * across), clearance(obstacles, point - reach * across)) <= 0;
  }
}

std::span<const RouteKeeper::Sounding> RouteKeeper::between(float from, float to) const {
  const auto index = [this](float distance) {
    return std::min(static_cast<std::size_t>(std::max(0.F, distance) / kSoundingGap), soundings_.size());
  };
  return std::span(soundings_).subspan(index(from), index(to) - index(from));
}

float RouteKeeper::room_at(float distance) const {
  float least = kAmpleRoom;
  for (const Sounding& sounding : between(distance, distance + kRouteKeeper.room_ahead))
    least = std::min(least, sounding.room);
  return least;
}

bool RouteKeeper::narrow_at(float distance) const {
  return std::ranges::any_of(between(distance - kRouteKeeper.narrow_behind, distance + kRouteKeeper.narrow_ahead),
                             &Sounding::narrow);
}

}  // namespace understudy

#include "core/scene/flights.h"

#include <algorithm>
#include <map>
#include <queue>

#include "core/scene/doorway.h"
#include "core/scene/ground.h"

namespace understudy {
namespace {

constexpr float kOverhead = 1.7F;  // Metres above the ground from which it is looked for.

bool is_level_with(float a, float b) { return std::abs(a - b) < kSameLevel; }

float ground_near(std::span<const PlacedProp> props, const Vec2& point, float level) {
  return ground_under(props, at_height(point, level + kOverhead));
}

/// Adds a post wherever a prop's surface at `level` ends: around its rim, and on a model or stairs within it too.
void fence_drops(std::span<const PlacedProp> props, const PlacedProp& deck, float level,
                 std::vector<Footprint>& posts) {
  constexpr float kPost = 0.1F;     // Its radius, metres.
  constexpr float kSpacing = 0.2F;  // Metres.
  const Vec2 half = on_floor(deck.prop.size) / 2 + Vec2::Constant(kPost);
  const Eigen::Vector2i count = (2 * half / kSpacing).array().ceil().cast<int>();
  const bool plain = deck.prop.type == PropType::Block;
  for (int i = 0; i <= count.x(); ++i) {
    const bool rim = i == 0 || i == count.x();
    for (int j = 0; j <= count.y(); j += plain && !rim ? count.y() : 1) {
      const Vec2 share = Eigen::Vector2i(i, j).cast<float>().cwiseQuotient(count.cast<float>());
      const Vec2 point = on_floor(deck.transform.to_world(at_height((2 * share - Vec2::Ones()).cwiseProduct(half), 0)));
      if (!is_level_with(ground_near(props, point, level), level))
        posts.push_back({point, Vec2::UnitX(), Vec2::Zero(), kPost, level, level + 1});
    }
  }
}

/// Whether a prop is in the way of legs or trunk over a point on the ground.
bool is_obstructed(std::span<const PlacedProp> props, const Vec3& point) {
  constexpr float kGirth = 0.2F;  // Metres.
  return std::ranges::any_of(props, [&point](const PlacedProp& placed) {
    if ((placed.transform.position - point).norm() > placed.prop.size.norm() + 2) return false;
    if (signed_distance(placed, point + Vec3(0, 1, 0)) < kGirth) return true;
    if (bears_feet(placed.prop) || placed.prop.type == PropType::Ball) return false;
    return signed_distance(placed, point + Vec3(0, 0.3F, 0)) < kGirth + 0.05F;
  });
}

/// Follows the ground in a straight line to the first landing, or to the top if that comes first.
std::optional<Flight> trace_flight(std::span<const PlacedProp> props, const Vec3& from, float heading) {
  constexpr float kSample = 0.02F;  // Metres.
  constexpr int kMostSamples = 2000;
  constexpr float kRunUp = 1;         // Metres within which the ground must change.
  constexpr float kLanding = 0.9F;    // Metres of flat ground that end a flight.
  constexpr float kFoothold = 0.24F;  // Metres.
  constexpr float kFlat = 0.015F;     // Metres of height.
  const Vec2 way = facing(heading);
  const Vec2 aside = 0.15F * facing(heading + kPi / 2);
  float height = from.y();
  float flat_height = height;
  std::optional<float> flat_since;
  int lopsided = 0;
  for (int i = 1; i < kMostSamples; ++i) {
    const float along = kSample * static_cast<float>(i);
    const Vec2 point = on_floor(from) + along * way;
    const float next = ground_near(props, point, height);
    const bool even = is_level_with(ground_near(props, point + aside, height), next) &&
                      is_level_with(ground_near(props, point - aside, height), next);
    lopsided = even ? 0 : lopsided + 1;
    const bool summit = flat_height > from.y() + kFlat && next < flat_height - kFlat;
    const bool shut = std::abs(next - height) > kHighestStep || lopsided > 4 ||
                      (i % 5 == 0 && is_obstructed(props, at_height(point, next)));
    const float flat = along - flat_since.value_or(along);
    if (summit || shut || flat > kLanding) {
      if (flat < kFoothold) break;
      // The ankles are behind the middle of the feet.
      return Flight{from, at_height(point - (flat / 2 + 0.04F) * way, flat_height)};
    }
    if (!flat_since && along > kRunUp) break;
    if (std::abs(next - flat_height) > kFlat) {
      flat_since = along;
      flat_height = next;
    }
    height = next;
  }
  return std::nullopt;
}

/// Both ways along the flights of the props that are nearest to either end of a journey.
std::vector<Flight> flights_between(std::span<const PlacedProp> props, const Vec2& from, const Vec2& to) {
  constexpr std::size_t kMostDecks = 32;
  std::multimap<float, const PlacedProp*> decks;
  for (const PlacedProp& placed : props) {
    if (!bears_feet(placed.prop)) continue;
    const Footprint outline = footprint(placed);
    decks.emplace(std::min(outline.distance(from), outline.distance(to)), &placed);
    if (decks.size() > kMostDecks) decks.erase(std::prev(decks.end()));
  }
  std::vector<Flight> flights;
  for (const auto& [distance, deck] : decks) {
    for (const Flight& up : flights_onto(props, *deck, from)) {
      flights.push_back(up);
      if (has_standing_room(props, up.to)) flights.push_back({up.to, up.from});
    }
  }
  return flights;
}

/// Tells whether one point can be walked to from another, working out each level's obstacles once.
class Levels {
 public:
  explicit Levels(std::span<const PlacedProp> props) : props_(props) {}

  bool joins(const Vec3& from, const Vec3& to) {
    constexpr float kThere = 0.2F;  // Metres.
    if (!is_level_with(from.y(), to.y())) return false;
    if ((to - from).norm() < kThere) return true;
    const auto [found, fresh] = obstacles_.try_emplace(from.y());
    if (fresh) found->second = obstacles_on(props_, from.y(), [](const Prop& p) { return p.type == PropType::Ball; });
    return find_route(found->second, on_floor(from), on_floor(to)).has_value();
  }

 private:
  std::span<const PlacedProp> props_;
  std::map<float, std::vector<Footprint>> obstacles_;
};

}  // namespace

std::vector<Footprint> obstacles_on(std::span<const PlacedProp> props, float level,
                                    const std::function<bool(const Prop&)>& left_out) {
  std::vector<Footprint> obstacles;
  for (const PlacedProp& placed : props) {
    if (left_out(placed.prop)) continue;
    const float bottom = placed.transform.position.y();
    const float top = bottom + placed.prop.size.y();
    const bool spans = bottom < level - kSameLevel && top > level - kSameLevel;
    if (spans && bears_feet(placed.prop) && (placed.prop.type != PropType::Block || is_level_with(top, level))) {
      fence_drops(props, placed, level, obstacles);
    } else if (placed.prop.type == PropType::Door && is_level_with(bottom, level) && !Doorway(placed).passable()) {
      // A walker opens it on the way.
      for (const Footprint& jamb : Doorway(placed).jambs()) obstacles.push_back(jamb);
    } else {
      for (const Footprint& outline : obstacles_among({&placed, 1}, level)) obstacles.push_back(outline);
    }
  }
  return obstacles;
}

bool has_standing_room(std::span<const PlacedProp> props, const Vec3& point) {
  constexpr float kRoom = 0.27F;  // Metres.
  for (int i = 0; i < 8; ++i) {
    const Vec2 near = on_floor(point) + kRoom * facing(static_cast<float>(i) * kPi / 4);
    if (!is_level_with(ground_under(props, at_height(near, point.y() + kHighestStep)), point.y())) return false;
  }
  return true;
}

std::vector<Flight> flights_onto(std::span<const PlacedProp> props, const PlacedProp& placed, const Vec2& walker) {
  constexpr float kBefore = 0.5F;  // Metres from the edge.
  const Vec3 half = placed.prop.size / 2;
  std::vector<Flight> flights;
  for (int side = 0; side < 4; ++side) {
    const float heading = placed.prop.heading + static_cast<float>(side) * kPi / 2;
    const Vec2 across = facing(heading + kPi / 2);
    const Vec2 middle =
        on_floor(placed.transform.position) - ((side % 2 == 0 ? half.z() : half.x()) + kBefore) * facing(heading);
    const float room = std::max(0.F, (side % 2 == 0 ? half.x() : half.z()) - kBefore);
    std::vector<float> offsets = {0};
    if (room > kBefore) offsets.push_back(std::clamp((walker - middle).dot(across), -room, room));
    for (const float offset : offsets) {
      const Vec2 start = middle + offset * across;
      const Vec3 from = at_height(start, ground_near(props, start, placed.transform.position.y()));
      if (!has_standing_room(props, from)) continue;
      const auto flight = trace_flight(props, from, heading);
      if (flight && flight->to.y() > from.y()) flights.push_back(*flight);
    }
  }
  return flights;
}

std::vector<Flight> flights_from(std::span<const PlacedProp> props, const Vec3& place, float heading) {
  const Vec3 from = at_height(on_floor(place), ground_under(props, place + Vec3(0, kHighestStep, 0)));
  for (const PlacedProp& placed : props) {
    if (!bears_feet(placed.prop) || footprint(placed).distance(on_floor(place)) > 0.3F) continue;
    heading -= std::remainder(heading - placed.prop.heading, kPi / 2);  // Square to what it is on.
    break;
  }
  std::vector<Flight> flights;
  for (const bool backward : {false, true}) {
    if (const auto flight = trace_flight(props, from, heading + (backward ? kPi : 0)))
      flights.push_back({from, flight->to, backward, true});
  }
  return flights;
}

std::optional<std::vector<Flight>> find_flights(std::span<const PlacedProp> props, const Vec3& from, float heading,
                                                const Vec3& to, bool anywhere) {
  constexpr float kEffort = 2;  // Metres of walking that any flight is worth.
  constexpr int kMostSearches = 200;
  Levels levels(props);
  const auto arrives = [&](const Vec3& at) { return anywhere ? is_level_with(at.y(), to.y()) : levels.joins(at, to); };
  if (arrives(from)) return std::vector<Flight>{};

  std::vector<Flight> flights;
  if (from.y() > kSameLevel && !has_standing_room(props, from)) flights = flights_from(props, from, heading);
  const bool cramped = !flights.empty();
  for (const Flight& flight : flights_between(props, on_floor(from), on_floor(to))) flights.push_back(flight);

  // A* over flights. The walk to one is counted as straight, and searched only when that flight's turn comes.
  struct Way {
    float estimate = 0;
    float cost = 0;
    std::vector<std::size_t> taken;
    bool operator<(const Way& other) const { return estimate > other.estimate; }
  };
  std::priority_queue<Way> open;
  const auto extend = [&](const Way& way, const Vec3& at) {
    for (std::size_t i = 0; i < flights.size(); ++i) {
      const Flight& flight = flights[i];
      if (flight.underway != (cramped && way.taken.empty())) continue;
      if (!flight.underway && !is_level_with(flight.from.y(), at.y())) continue;
      Way longer = way;
      longer.cost += (flight.from - at).norm() + (flight.to - flight.from).norm() + kEffort;
      longer.estimate = longer.cost + (to - flight.to).norm();
      longer.taken.push_back(i);
      open.push(std::move(longer));
    }
  };
  extend({}, from);
  std::vector<bool> reached(flights.size(), false);
  for (int searches = 0; !open.empty() && searches < kMostSearches;) {
    const Way way = open.top();
    open.pop();
    const Flight& last = flights[way.taken.back()];
    if (reached[way.taken.back()]) continue;
    ++searches;
    const Vec3 before = way.taken.size() > 1 ? flights[way.taken[way.taken.size() - 2]].to : from;
    if (!last.underway && !levels.joins(before, last.from)) continue;
    reached[way.taken.back()] = true;
    if (arrives(last.to)) {
      std::vector<Flight> route;
      route.reserve(way.taken.size());
      for (const std::size_t index : way.taken) route.push_back(flights[index]);
      return route;
    }
    extend(way, last.to);
  }
  // The usual ways off a small deck start from its middle, where something may have been put.
  if (from.y() < kSameLevel || cramped) return std::nullopt;
  for (const float turn : {0.F, kPi / 2}) {
    for (const Flight& flight : flights_from(props, from, heading + turn)) {
      if (flight.to.y() > from.y() - kSameLevel) continue;
      if (auto rest = find_flights(props, flight.to, heading, to, anywhere)) {
        rest->insert(rest->begin(), {flight.from, flight.to});
        return rest;
      }
    }
  }
  return std::nullopt;
}

}  // namespace understudy

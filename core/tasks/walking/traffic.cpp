#include "core/tasks/walking/traffic.h"

#include <algorithm>

#include "core/scene/cast.h"
#include "core/scene/navigation.h"
#include "core/scene/step_form.h"
#include "core/tasks/walking/walk.h"

namespace understudy {
namespace {

constexpr float kStrolling = 1.1F;  // m/s, which one who has only just set off will soon have.

bool is_under_way(const Context& context) {
  constexpr float kMoving = 0.4F;  // m/s.
  return context.route.size() > 1 || context.speed() > kMoving;
}

Vec2 place_after(const Context& context, std::span<const Vec2> route, float seconds) {
  if (route.size() < 2) return context.place() + std::min(seconds, 1.F) * on_floor(context.body().centre_velocity);
  const float progress = progress_on_route(route, context.place(), 0, route_length(route));
  return along_route(route, progress + seconds * std::max(kStrolling, context.speed()));
}

/// Whether a straight way keeps off the props, or at least comes no nearer to them than it begins.
bool is_plain_way(std::span<const Footprint> obstacles, const Vec2& from, const Vec2& to) {
  constexpr float kRoomOnTheWay = 0.2F;  // Metres.
  const float needed = std::min(kRoomOnTheWay, clearance(obstacles, from));
  return std::ranges::all_of(std::array{0.25F, 0.5F, 0.75F},
                             [&](float share) { return clearance(obstacles, from + share * (to - from)) > needed; });
}

/// Where a walker will be at each tick, at a speed that changes to `pace`.
constexpr float kTrackTick = 0.2F;  // Seconds.
using Track = std::array<Vec2, 10>;
Track track_of(const Context& walker, float pace) {
  constexpr float kChanging = 1.3F;  // m/s^2.
  float progress = progress_on_route(walker.route, walker.place(), 0, route_length(walker.route));
  float speed = walker.speed();
  Track track;
  for (Vec2& place : track) {
    speed += std::clamp(pace - speed, -kChanging * kTrackTick, kChanging * kTrackTick);
    progress += speed * kTrackTick;
    place = along_route(walker.route, progress);
  }
  return track;
}

float least_gap(const Track& one, const Track& other) {
  float least = std::numeric_limits<float>::max();
  for (std::size_t tick = 0; tick < one.size(); ++tick) least = std::min(least, (one[tick] - other[tick]).norm());
  return least;
}

}  // namespace

bool have_business(const Context& one, const Context& other) {
  return one.step != nullptr && partner_of(*one.step) == other.name;
}

std::pair<float, Vec2> way_to_pass(const Context& walker, const Vec2& point) {
  if (walker.route.size() < 2) return {0, walker.place()};
  const float length = route_length(walker.route);
  const float now = progress_on_route(walker.route, walker.place(), 0, length);
  const float then = progress_on_route(walker.route, point, now, length);
  return {then - now, along_route(walker.route, then)};
}

std::optional<Vec2> floor_aside(const Context& context, const Context& other, std::span<const Footprint> obstacles,
                                const std::optional<Footprint>& shunned) {
  constexpr float kOffRoute = 0.75F;    // Metres.
  constexpr float kCoasting = 0.4F;     // Seconds.
  constexpr int kPoints = 120;          // Of a sunflower's spiral.
  constexpr float kSpacing = 0.15F;     // Metres.
  constexpr float kGoldenAngle = 2.4F;  // Radians.
  constexpr float kRoomThere = 0.35F;   // Metres.
  const Vec2 coasting = context.place() + kCoasting * on_floor(context.body().centre_velocity);
  for (int i = 0; i < kPoints; ++i) {
    const Vec2 point =
        coasting + kSpacing * std::sqrt(static_cast<float>(i)) * facing(kGoldenAngle * static_cast<float>(i));
    if (shunned && shunned->distance(point) < kRoomThere) continue;
    if (clearance(obstacles, point) > kRoomThere && (way_to_pass(other, point).second - point).norm() > kOffRoute &&
        is_plain_way(obstacles, context.place(), point))
      return point;
  }
  return std::nullopt;
}

void add_people(const Context& context, std::vector<PlacedProp>& room) {
  constexpr float kCrown = 0.18F;  // Metres above the head's joint.
  for (const Context* other : context.cast) {
    const float level = other->actor.level();
    room.push_back(as_person(other->name, at_height(other->place(), level), other->heading(),
                             std::max(kCrown, other->at(kHead).y() - level) + kCrown));
  }
}

std::optional<Footprint> bystander(const Context& context, const PlacedProp& person) {
  constexpr float kOtherStorey = 1.5F;  // Metres.
  constexpr float kHalfBreadth = 0.2F;
  const Context& other = context.castmate(person.prop.name);
  if (is_under_way(other) || std::abs(other.actor.level() - context.actor.level()) > kOtherStorey) return std::nullopt;
  Footprint outline = footprint(person);
  if (other.stands_tall()) return outline;
  // One who sits or lies takes up the floor as far as the feet.
  const Vec2 head = on_floor(other.at(kHead));
  const Vec2 feet = on_floor(other.at(kLeftFoot) + other.at(kRightFoot)) / 2;
  outline.centre = (head + feet) / 2;
  outline.axis = facing(heading_of(Vec2(feet - head)));
  outline.half = {(feet - head).norm() / 2, 0};
  outline.rounding = kHalfBreadth;
  return outline;
}

std::vector<Footprint> passers_by(const Context& context, std::span<const Vec2> route) {
  constexpr float kTick = 0.15F;  // Seconds.
  constexpr int kTicks = 24;
  constexpr float kMinded = 1.2F;  // Metres.
  constexpr float kHeadOn = 0.3F;
  constexpr float kCloseBy = 1.8F;
  constexpr float kHeldUp = 0.35F;      // m/s.
  constexpr float kSameWay = 0.7F;      // A cosine.
  constexpr float kHalfStride = 0.35F;  // Metres, of the outline that one leaves.
  constexpr float kHalfBreadth = 0.3F;
  std::vector<Footprint> outlines;
  for (const Context* other : context.cast) {
    if (!is_under_way(*other) || have_business(context, *other) || have_business(*other, context)) continue;
    // One who is held up is still there, wherever that one's route leads.
    if (other->speed() < kHeldUp && (other->place() - context.place()).norm() < kCloseBy)
      outlines.push_back({other->place(), Vec2::UnitX(), Vec2::Zero(), kHalfBreadth, 0, 2});
    float least = kMinded;
    float when = 0;
    for (int tick = 1; tick <= kTicks; ++tick) {
      const float seconds = kTick * static_cast<float>(tick);
      const float gap = (place_after(*other, other->route, seconds) - place_after(context, route, seconds)).norm();
      if (gap < least) std::tie(least, when) = std::pair(gap, seconds);
    }
    const Vec2 own = place_after(context, route, when);
    const Vec2 way = own - place_after(context, route, when - 2 * kTick);
    Vec2 theirs = place_after(*other, other->route, when);
    const Vec2 their_way = theirs - place_after(*other, other->route, when - 2 * kTick);
    // Two who go the same way are kept apart by waiting.
    if (when <= kTick || way.norm() < 0.01F || way.normalized().dot(their_way.normalized()) > kSameWay) continue;
    const Vec2 left = facing(heading_of(way) + kPi / 2);
    if (const float aside = left.dot(theirs - own); std::abs(aside) < kHeadOn)
      theirs += (kHeadOn / 2 - std::min(aside, kHeadOn / 2)) * left;
    outlines.push_back({theirs, facing(heading_of(their_way)), {kHalfStride, 0}, kHalfBreadth, 0, 2});
  }
  return outlines;
}

float yielding_pace(const Context& context, float pace) {
  constexpr float kElbowGap = 0.8F;   // Metres between two middles.
  constexpr float kHeeded = 5;        // Metres.
  constexpr float kOncoming = -0.7F;  // A cosine.
  constexpr float kNearing = 0.03F;   // Metres.
  constexpr std::array kShares = {1.F, 0.8F, 0.6F, 0.4F, 0.2F};
  const auto way_of_going = [](const Context& walker) -> Vec2 {
    return (place_after(walker, walker.route, 1) - walker.place()).normalized();
  };
  float most = pace;
  for (const Context* other : context.cast) {
    const Vec2 apart = other->place() - context.place();
    if (other->route.size() < 2 || apart.norm() > kHeeded || have_business(context, *other) ||
        have_business(*other, context) || std::abs(other->actor.level() - context.actor.level()) > 1)
      continue;
    // Of any two, just one is behind along the mean of their ways. Two who meet head on gain nothing by slowing.
    const Vec2 own = way_of_going(context);
    const Vec2 theirs = way_of_going(*other);
    if (own.dot(theirs) < kOncoming || apart.dot(own + theirs) <= 0) continue;
    const Track track = track_of(*other, other->speed());
    float best = pace;
    float widest = 0;
    for (const float share : kShares) {
      const float gap = least_gap(track_of(context, share * pace), track);
      if (gap > widest + kNearing) std::tie(widest, best) = std::pair(gap, share * pace);
      if (gap > kElbowGap) break;
    }
    most = std::min(most, best);
  }
  return most;
}

const Context* who_bars_the_way(const Context& context, float progress) {
  constexpr float kShoulders = 0.5F;        // Metres between two middles.
  constexpr float kJustAhead = 0.3F;        // Metres,
  constexpr float kStopping = 0.45F;        // and seconds of going.
  static constexpr float kForeseen = 0.3F;  // Seconds.
  constexpr float kNearing = 0.05F;         // Metres.
  if (context.route.size() < 2) return nullptr;
  const auto bars = [](const Context& walker, float from, const Context& other) {
    const float reach = kJustAhead + kStopping * walker.speed();
    const Vec2 theirs = other.place() + kForeseen * on_floor(other.body().centre_velocity);
    const float gap = (along_route(walker.route, from + reach) - theirs).norm();
    return std::abs(other.actor.level() - walker.actor.level()) < 1 && gap < kShoulders &&
           gap < (walker.place() - theirs).norm() - kNearing;
  };
  for (const Context* other : context.cast) {
    if (have_business(context, *other) || !bars(context, progress, *other)) continue;
    // If each bars the other, the one whose name comes first goes on.
    const bool mutual =
        other->route.size() > 1 &&
        bars(*other, progress_on_route(other->route, other->place(), 0, route_length(other->route)), context);
    if (!mutual || other->name < context.name) return other;
  }
  return nullptr;
}

std::optional<LayBy> lay_by_for(const Context& context, float progress) {
  constexpr float kRoomForTwo = 0.62F;  // Metres from the middle of a gap to its sides.
  constexpr float kHeeded = 2.6F;       // Metres from the gap.
  constexpr float kChord = 0.2F;        // Metres of the route that give its direction.
  constexpr float kShortestChord = 0.1F;
  constexpr float kCourtesy = 0.3F;  // Metres by which the other may be farther off, and still go first.
  for (const Context* other : context.cast) {
    if (other->route.size() < 2 || (other->place() - context.place()).norm() > 2 * kHeeded ||
        have_business(context, *other) || std::abs(other->actor.level() - context.actor.level()) > 1)
      continue;
    const std::vector<Footprint> obstacles = obstacles_except(context, {&other->name, 1});
    for (int tenth = 8; static_cast<float>(tenth) / 10 < kHeeded; ++tenth) {
      const float ahead = static_cast<float>(tenth) / 10;
      const Vec2 point = along_route(context.route, progress + ahead);
      const Vec2 way = point - along_route(context.route, progress + ahead - kChord);
      const Vec2 across = kRoomForTwo * facing(heading_of(way) + kPi / 2);
      if (way.norm() < kShortestChord ||
          std::max(clearance(obstacles, point + across), clearance(obstacles, point - across)) > 0)
        continue;
      // Whoever is nearer goes first.
      const auto [theirs, nearest] = way_to_pass(*other, point);
      const bool oncoming = (nearest - point).norm() < kRoomForTwo && (other->place() - point).dot(way) > 0 &&
                            (other->route.back() - point).dot(way) < 0;
      const std::optional<Vec2> aside =
          oncoming && theirs < ahead + kCourtesy ? floor_aside(context, *other, obstacles) : std::nullopt;
      if (aside) return LayBy{other, *aside, point};
      break;
    }
  }
  return std::nullopt;
}

bool is_awaited(const LayBy& lay_by) {
  constexpr float kArrived = 0.3F;  // Metres.
  const Context& other = *lay_by.other;
  return other.route.size() > 1 && ((way_to_pass(other, lay_by.gap).second - lay_by.gap).norm() < 1 &&
                                    (other.route.back() - other.place()).norm() > kArrived);
}

bool is_seat_taken(const Context& context, const Vec3& pelvis) {
  constexpr float kSeatWidth = 0.56F;  // Metres.
  return std::ranges::any_of(context.cast, [&](const Context* other) {
    const bool coming = other->step != nullptr && other->step->verb() == Verb::Sit && other->marker;
    return (!other->stands_tall() && (other->at(kPelvis) - pelvis).norm() < kSeatWidth) ||
           (coming && (*other->marker - pelvis).norm() < kSeatWidth);
  });
}

}  // namespace understudy

#include "core/tasks/seats/sit_choice.h"

#include <algorithm>

#include "core/acting/warp.h"
#include "core/base/random.h"
#include "core/base/words.h"
#include "core/tasks/seats/furniture.h"
#include "core/tasks/walking/route_keeper.h"
#include "core/tasks/walking/traffic.h"

namespace understudy {
namespace {

struct SitChoiceSettings {
  float most_demanded = 0.24F;    ///< Metres onto a seat that an edge can insist on.
  float perching = 0.25F;         ///< Metres less deep for each that the seat is higher
  float perch_from = 0.5F;        ///< than this.
  float gap_notch = 0.1F;         ///< Metres between the points tried along a gap.
  float aside_in_company = 0.4F;  ///< Metres from the middle: one leaves room for another.
  float shin_room = 0.03F;        ///< Metres less than half the gap before a seat, at which the heels are,
  float least_heel_gap = 0.09F;   ///< but at least this far from its edge,
  float most_heel_gap = 0.14F;    ///< and at most this.
  float stool_width = 0.45F;      ///< Metres under which a seat is a stool,
  float stool_height = 0.55F;     ///< or above which it is.
  float entry_room = 0.085F;      ///< Metres from the entry to any prop.
  float off_centre_cost = 1.2F;   ///< Seconds for a metre from the place that is liked.
  float no_walk = 0.3F;           ///< Metres of route that do not change the heading.
  float last_stretch = 0.5F;      ///< Metres of it that give the heading on arrival.
  float route_notch = 0.15F;      ///< Metres between the points near its end that are checked for room.
};
constexpr SitChoiceSettings kSitChoice;

constexpr std::array kWaysToSit = {"lower onto a chair and settle", "sit on a bench", "turn and sit down",
                                   "sit down from the side"};

/// `heel_gap` is metres from the seat's edge out to the ankles.
Sit fitted(const Context& context, const Motion& action, const Edge& edge, float heel_gap) {
  constexpr int kSettling = 14;      // Frames after the touch.
  constexpr float kDeepest = 0.17F;  // Metres onto a seat from which one still rises easily.
  Sit sit{{}, sitting_of(action), edge};
  const int skipped = sit.frames.takes_steps() ? sit.frames.stirs : std::max(0, sit.frames.descends - 10);
  sit.motion = excerpt(action, skipped, sit.frames.touches + kSettling);
  sit.frames = {0, sit.frames.descends - skipped, sit.frames.touches - skipped, sit.frames.steps};
  const int touch = sit.frames.touches;
  const int last = sit.motion.frames() - 1;
  // A high seat is perched on.
  const float height = edge.height - context.actor.level();
  const float own = heel_room(sit.motion.poses[touch]) - heel_gap;
  const float inset = std::clamp(own, std::min(edge.inset, kSitChoice.most_demanded), std::max(edge.inset, kDeepest)) -
                      kSitChoice.perching * std::max(0.F, height - kSitChoice.perch_from);
  const Vec2 out = facing(edge.heading);
  Stance stance{edge.point - std::min(own, inset) * out, edge.heading + edge.slant};
  stance.heading -= wrapped(heading_of(sit.motion.poses[last]) - heading_of(sit.motion.poses[touch]));
  sit.motion = placed_at(std::move(sit.motion), touch, stance, context.actor.level());
  const Vec3 seat = at_height(edge.point - inset * out, edge.height + kSeatedPelvis);
  const Contact contact{kPelvis, touch, last, seat, touch - sit.frames.descends};
  bend_to(sit.motion, {&contact, 1});
  return sit;
}

/// The open floor to either side of a spot in a gap, where a straight sidle from it bumps into nothing.
std::vector<Vec2> ends_of_gap(std::span<const Footprint> obstacles, const Spot& spot) {
  constexpr float kLegRoom = 0.085F;  // Metres.
  constexpr float kOpen = 0.24F;
  std::vector<Vec2> ends;
  for (const float side : {kPi / 2, -kPi / 2}) {
    for (int tenth = 1; tenth < 25; ++tenth) {
      Vec2 point =
          spot.point + kSitChoice.gap_notch * static_cast<float>(tenth) * facing(spot.heading.value_or(0) + side);
      if (clearance(obstacles, point) < kLegRoom) break;
      // Once past the seat, there may be room behind.
      if (clearance(obstacles, point) < kOpen) point -= (kOpen - kLegRoom) * facing(spot.heading.value_or(0));
      if (clearance(obstacles, point) < kOpen) continue;
      ends.push_back(point);
      break;
    }
  }
  return ends;
}

}  // namespace

Sit best_sit(Context& context, const std::string& name, bool lengthwise, int attempt) {
  constexpr float kLowestSeat = 0.12F;  // Metres.
  constexpr float kHighestSeat = 0.665F;
  constexpr float kTurning = 0.4F;        // Seconds for a radian.
  constexpr float kWhim = 0.5F;           // Seconds by which the seed may favour a way.
  constexpr float kTwistCost = 3;         // Seconds for a radian of turning on the seat.
  constexpr float kSteppingWorth = 0.4F;  // Seconds for a metre of learned steps, which look better than planned ones.
  constexpr std::size_t kMostRouted = 12;
  constexpr float kMostBumps = 0.22F;
  const std::vector<Motion> actions = both_ways(context, kWaysToSit);
  const std::vector<Footprint> obstacles = obstacles_except(context, {});
  constexpr float kTurningRoom = 0.28F;  // Metres.
  const std::vector<Footprint> others = obstacles_except(context, {&name, 1});
  std::vector<Edge> edges = edges_of(context.prop(name), lengthwise);
  std::erase_if(edges, [&](const Edge& edge) {
    return edge.height - context.actor.level() < kLowestSeat || edge.height - context.actor.level() > kHighestSeat;
  });
  if (edges.empty()) throw TaskFailed(in_quotes(name) + " is too high or too low to sit on");
  const Vec2 middle = edges.front().point;
  const float liked_aside = context.cast.empty() ? 0 : kSitChoice.aside_in_company;
  std::erase_if(edges, [&](const Edge& edge) { return is_seat_taken(context, edge.pelvis()); });
  if (edges.empty()) throw TaskFailed("there is no room left on " + in_quotes(name));
  std::vector<Sit> sits;
  for (const Edge& edge : edges) {
    Random random(context.seed + static_cast<std::uint64_t>(attempt));
    for (std::size_t i = 0; i < actions.size(); ++i) {
      const float whim = random.uniform(0, kWhim * static_cast<float>(1 + 2 * attempt));
      Sit sit = fitted(context, actions[i], edge,
                       std::clamp(clearance(others, edge.point) / 2 - kSitChoice.shin_room, kSitChoice.least_heel_gap,
                                  kSitChoice.most_heel_gap));
      const float bumps = bumps_in(context, sit.motion, 0, sit.motion.frames() - 1, name);
      const float room = clearance(obstacles, sit.entry().point);
      // A stool leaves no room for the error of turning into it.
      const bool exacting = attempt > 0 || context.prop(name).prop.size.x() < kSitChoice.stool_width ||
                            edge.height - context.actor.level() > kSitChoice.stool_height;
      const bool cramped = clearance(others, edge.before().point) < kTurningRoom;
      if (bumps > kMostBumps || room < kSitChoice.entry_room || ((cramped || exacting) && sit.frames.takes_steps()))
        continue;
      const float off_centre = (edge.point - middle).dot(facing(edge.heading + kPi / 2));
      sit.cost = whim + kBumpCost * bumps + static_cast<float>(sit.frames.touches) / kPlanFps +
                 kSitChoice.off_centre_cost * std::abs(std::abs(off_centre) - liked_aside) +
                 kTwistCost * std::abs(wrapped(heading_of(sit.motion.poses.back()) -
                                               heading_of(sit.motion.poses[sit.frames.touches - 6]))) -
                 kSteppingWorth * std::min(sit.frames.steps, 1.F);
      if (!cramped) sits.push_back(sit);
      for (const Vec2& end : cramped ? ends_of_gap(obstacles, sit.entry()) : std::vector<Vec2>()) {
        sits.push_back(sit);
        sits.back().beside = end;
        sits.back().cost += 3 * (end - sit.entry().point).norm();
      }
    }
  }
  const auto guess = [&](const Sit& sit) {
    return sit.cost + (sit.beside.value_or(sit.entry().point) - context.place()).norm();
  };
  std::ranges::sort(sits, {}, guess);
  std::optional<Sit> best;
  std::size_t routed = 0;
  for (Sit& sit : sits) {
    if (best && (guess(sit) > best->cost || routed >= kMostRouted)) break;
    const auto route = route_or_squeeze(obstacles, context.place(), sit.beside.value_or(sit.entry().point));
    ++routed;
    if (!route && routed > 3 * kMostRouted) break;
    if (!route) continue;
    const float length = route_length(*route);
    const float arrival = length < kSitChoice.no_walk
                              ? context.heading()
                              : heading_of(Vec2(route->back() - along_route(*route, length - kSitChoice.last_stretch)));
    sit.cost += length + kTurning * std::abs(wrapped(sit.entry().heading.value_or(0) - arrival));
    for (int back = 1; back < 8; ++back)
      sit.cost +=
          3 * std::max(0.F, Margins{}.least -
                                clearance(obstacles, along_route(*route, length - kSitChoice.route_notch *
                                                                                      static_cast<float>(back))));
    if (!best || sit.cost < best->cost) best = std::move(sit);
  }
  if (best) return std::move(*best);
  throw TaskFailed(in_quotes(name) + " is unreachable: " + what_blocks(context, edges.front().before().point, name) +
                   " every way to it");
}

}  // namespace understudy

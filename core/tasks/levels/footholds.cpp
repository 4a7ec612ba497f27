#include "core/tasks/levels/footholds.h"

#include <algorithm>

namespace understudy {
namespace {

struct FootholdsSettings {
  float past_high_rise = 0.21F;    ///< Metres from the start of a level to an ankle, after a high step up,
  float past_rise = 0.15F;         ///< a low one,
  float past_high_drop = 0.17F;    ///< a high step down,
  float past_drop = 0.08F;         ///< and a low one.
  float before_high_rise = 0.24F;  ///< Likewise to its end, before a high step up,
  float before_rise = 0.21F;       ///< a low one,
  float before_drop = 0.145F;      ///< and a step down.
  float room_to_pace = 0.12F;      ///< Metres to spare, from which a level takes more than one step.
  float probe = 0.03F;             ///< Metres between the points that give a slope.
  float even = 0.01F;              ///< Metres by which their two rises may differ on a ramp.
};
constexpr FootholdsSettings kFootholds;

constexpr float kShortestTread = 0.2F;  // Metres.

/// A place for a foot, in metres along a flight.
struct Foothold {
  float along = 0;
  bool both = false;  ///< The other foot is brought up beside it.
};

/// Every sole lies flat on a run, clear of the risers. Runs shorter than `shortest` are stepped over.
std::vector<Foothold> footholds_on(const std::vector<GroundRun>& runs, float shortest) {
  constexpr float kLongestPace = 0.55F;  // Metres.
  constexpr float kHighStep = 0.25F;     // Metres: the other foot is brought up before going on.
  std::vector<Foothold> holds;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const GroundRun& run = runs[i];
    const bool first = i == 0;
    const bool last = i + 1 == runs.size();
    if (!first && !last && run.last - run.first < shortest) continue;
    const bool hurdled = i > 1 && runs[i - 1].last - runs[i - 1].first < shortest;
    const float low = first ? 0
                            : run.first + (run.behind > kHighStep    ? kFootholds.past_high_rise
                                           : run.behind > 0          ? kFootholds.past_rise
                                           : run.behind < -kHighStep ? kFootholds.past_high_drop
                                                                     : kFootholds.past_drop);
    const float high = last ? run.last
                            : run.last - (run.ahead > kHighStep ? kFootholds.before_high_rise
                                          : run.ahead > 0       ? kFootholds.before_rise
                                                                : kFootholds.before_drop);
    if (high - low > kFootholds.room_to_pace) {
      const int paces = static_cast<int>(std::ceil((high - low) / kLongestPace));
      if (!first) holds.push_back({low, std::abs(run.behind) > kHighStep || hurdled});
      for (int pace = 1; pace <= paces; ++pace)
        holds.push_back({std::lerp(low, high, static_cast<float>(pace) / static_cast<float>(paces))});
    } else if (!first) {
      holds.push_back({last ? high : (low + high) / 2});
    }
    if (!holds.empty() && last) holds.back().both = true;
  }
  return holds;
}

}  // namespace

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

void place_footfalls(Stride& stride, const Crossing& crossing, const Footfall& stays) {
  constexpr float kHalfStance = 0.09F;    // Metres.
  constexpr float kWalkingOn = 1.3F;      // Metres.
  constexpr float kMostTurn = 0.35F;      // Radians in one step.
  constexpr float kMostWidening = 0.15F;  // Metres in one step.
  constexpr float kMostNarrowing = 0.03F;
  const Flight& flight = crossing.flight;
  const Relief& relief = stride.relief;
  // Going down backward uses the footholds of the way up.
  const Vec2 end = on_floor(flight.backward ? flight.from : flight.to);
  Vec2 origin = on_floor(flight.backward ? flight.to : flight.from);
  const Vec2 way = (end - origin).normalized();
  const Vec2 left = facing(heading_of(way) + kPi / 2);
  if (!flight.backward) origin += way * way.dot(on_floor(stays.sole) - origin);
  std::vector<GroundRun> runs = runs_along(relief, origin, way, way.dot(end - origin));
  if (crossing.onward) runs.back().last += kWalkingOn;
  std::vector<Foothold> holds = footholds_on(runs, crossing.hurdle ? kWidestHurdle : kShortestTread);
  if (flight.backward) {
    if (!holds.empty()) holds.pop_back();
    std::ranges::reverse(holds);
    holds.push_back({0, true});
  }
  const auto side_of = [](Joint ankle) { return ankle == kLeftAnkle ? 1.F : -1.F; };
  Joint ankle = stays.ankle;
  float astray = left.dot(on_floor(stays.sole) - origin) - side_of(ankle) * kHalfStance;
  float turn = wrapped(stays.heading - heading_of(way));
  std::size_t arrived = 0;  // Footfalls past the last edge.
  for (const Foothold& hold : holds) {
    for (int foot = 0; foot < (hold.both ? 2 : 1); ++foot) {
      ankle = static_cast<Joint>(kMirror[ankle]);
      astray += side_of(ankle) * std::clamp(-side_of(ankle) * astray, -kMostNarrowing, kMostWidening);
      turn -= std::clamp(turn, -kMostTurn, kMostTurn);
      const Vec2 point = origin + hold.along * way + (astray + side_of(ankle) * kHalfStance) * left;
      const bool beyond = crossing.onward && way.dot(point - end) > 0;
      const float near = relief(point + kFootholds.probe * way) - relief(point);
      const float far = relief(point + 2 * kFootholds.probe * way) - relief(point + kFootholds.probe * way);
      const float slope =
          !beyond && std::abs(near - far) < kFootholds.even ? std::atan2(near + far, 2 * kFootholds.probe) : 0;
      const Vec3 sole = at_height(point, beyond ? flight.to.y() : relief(point));
      stride.footfalls.push_back({ankle, sole, heading_of(way) + turn, slope});
      const bool there =
          std::abs(sole.y() - flight.to.y()) < kSameLevel / 2 && (flight.backward || hold.along > runs.back().first);
      arrived = there ? arrived + 1 : 0;
    }
  }
  const std::size_t after = arrived > 2 ? arrived - 2 : 0;
  if (crossing.onward) stride.untaken = after;
  if (crossing.marks && !stride.footfalls.empty()) stride.moment = stride.footfalls.size() - 1 - after;
}

}  // namespace understudy

#include "core/tasks/loads/placing.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/scene/handling.h"
#include "core/tasks/attention.h"
#include "core/tasks/walking/route_keeper.h"

namespace understudy {
namespace {

struct PlacingSettings {
  float stack_room = 0.03F;    ///< Metres more, for the head, which has to stay behind a stack.
  float low = 0.4F;            ///< Metres above the ground under which the knees come forward.
  float low_range = 0.29F;     ///< Metres from the stance to the near side of a low load,
  float range = 0.22F;         ///< and of any other.
  float notch = 0.02F;         ///< Metres between the stances tried.
  float no_walk = 0.5F;        ///< Metres of walking that do not change the heading.
  float stack_stretch = 2.5F;  ///< Times the cost of reaching out for a light load.
};
constexpr PlacingSettings kPlacing;

constexpr float kHandThickness = 0.06F;  // Metres.
constexpr float kLeastOpening = 0.02F;
constexpr float kWidestOpening = 0.1F;

/// Weighs ways of standing to a load against each other. Costs are metres of walking.
class Stances {
 public:
  Stances(Context& context, Load& load, Lift::Way way)
      : context_(context), load_(load), way_(way), furniture_(obstacles_except(context, load.stack())) {}

  /// Offers the stance that faces `heading`, as near as the furniture lets the knees come.
  void offer(const Vec3& middle, float heading, float cost) {
    constexpr float kKneeRoom = 0.24F;
    constexpr float kFarthest = 0.75F;
    constexpr float kStretchCost = 16;  // For a metre of reach.
    constexpr float kTurnCost = 0.5F;   // For a radian.
    constexpr float kDepthCost = 7;     // For a metre of the load.
    constexpr float kNudgeCost = 5;     // For pushing a loose prop aside with a hand.
    if (way_ == Lift::Way::Up) load_.face(heading);
    if (way_ == Lift::Way::Up && load_.width() > kWidestGrip) return;
    // The deeper it is held, the farther the reach, and the more a grip off its middle tips it.
    cost += kDepthCost * (load_.stacked() ? 2.F : 1.F) * load_.depth();
    const auto [gap, beside] = side_gap(middle, heading);
    if (gap < kHandThickness + kLeastOpening) {
      if (way_ == Lift::Way::Down || !is_free(beside->prop))
        return refuse(0, in_quotes(beside->prop.name) + " leaves no room for a hand beside it");
      cost += kNudgeCost;
    }
    const float stack_room = load_.stacked() ? kPlacing.stack_room : 0;
    const bool low = middle.y() - context_.actor.level() < kPlacing.low;
    const float easy = load_.depth() / 2 + (low ? kPlacing.low_range + 2 * stack_room : kPlacing.range + stack_room);
    const auto point_at = [&](float range) -> Vec2 { return on_floor(middle) - range * facing(heading); };
    float range = easy;
    while (range < kFarthest && clearance(furniture_, point_at(range)) < kKneeRoom) range += kPlacing.notch;
    if (range >= kFarthest) return refuse(0, {});
    const Vec2 way = point_at(range) - context_.place();
    const float turn = wrapped(heading - (way.norm() > kPlacing.no_walk ? heading_of(way) : context_.heading()));
    offers_.push_back(
        {{point_at(range), heading}, middle, 0, std::clamp(gap - kHandThickness, kLeastOpening, kWidestOpening)});
    costs_.push_back(
        cost + kStretchCost * (load_.stacked() ? kPlacing.stack_stretch : 1 + 2 * load_.burden()) * (range - easy) +
        kTurnCost * std::abs(turn));
  }

  /// The cheapest that can be walked to, and in which the body is clear of the props.
  std::optional<Handling> best() {
    constexpr float kBrush = 0.02F;  // Metres of a clash that are not minded,
    constexpr float kBump = 0.06F;   // and that are put up with if there is no better way.
    constexpr int kMostTried = 12;
    const std::vector<Footprint> obstacles = way_ == Lift::Way::Up ? obstacles_except(context_, {}) : furniture_;
    std::optional<Handling> second;
    float least = kBump;
    for (int tried = 0; tried < kMostTried; ++tried) {
      std::vector<Spot> spots(offers_.size());
      std::ranges::transform(offers_, spots.begin(), &Handling::spot);
      const auto index = nearest_spot(context_, obstacles, spots, costs_);
      if (!index && tried == 0 && !spots.empty())
        refuse(1, what_blocks(context_, spots.front().point, load_.stack().front()) + " every way to it");
      if (!index) break;
      Handling handling = offers_[*index];
      if (way_ == Lift::Way::Up) load_.face(handling.spot.heading.value_or(0));
      for (; handling.choice < Lift::kChoices; ++handling.choice) {
        const Clash clash =
            Lift(context_, load_, way_, handling.middle, handling.choice, false).clash_at(handling.spot);
        if (clash.depth < kBrush) return handling;
        if (clash.depth < least) std::tie(least, second) = std::pair(clash.depth, handling);
        refuse(2, in_quotes(clash.prop) + " is in the way");
      }
      offers_.erase(offers_.begin() + static_cast<std::ptrdiff_t>(*index));
      costs_.erase(costs_.begin() + static_cast<std::ptrdiff_t>(*index));
    }
    return second;
  }

  /// Why there is none.
  [[nodiscard]] std::string reason(const Vec3& middle) const {
    if (!reason_.empty() || rank_ < 0) return reason_;
    const PlacedProp* nearest = nullptr;
    for (const PlacedProp& placed : context_.props) {
      if (!in_load(placed) &&
          (nearest == nullptr || signed_distance(placed, middle) < signed_distance(*nearest, middle)))
        nearest = &placed;
    }
    return nearest != nullptr ? in_quotes(nearest->prop.name) + " keeps the actor too far from it" : "";
  }

  /// The prop that the load would overlap if it rested there.
  [[nodiscard]] const PlacedProp* taken_by(const Vec3& middle, float heading) const {
    constexpr float kGrain = 0.04F;  // Metres.
    const Footprint outline{on_floor(middle), facing(heading + kPi / 2), Vec2(load_.width(), load_.depth()) / 2};
    const Eigen::Vector2i counts = (outline.half / kGrain).array().ceil().cast<int>();
    for (const PlacedProp& placed : context_.props) {
      if (in_load(placed) || signed_distance(placed, middle) > outline.half.norm() + load_.height()) continue;
      for (int x = -counts.x(); x <= counts.x(); ++x) {
        for (int z = -counts.y(); z <= counts.y(); ++z) {
          const Vec2 point = outline.centre +
                             kGrain * (static_cast<float>(x) * outline.axis + static_cast<float>(z) * facing(heading));
          if (signed_distance(placed, at_height(point, middle.y() - load_.height() / 2 + 2 * kGrain)) < 0)
            return &placed;
        }
      }
    }
    return nullptr;
  }

 private:
  [[nodiscard]] bool in_load(const PlacedProp& placed) const {
    return std::ranges::find(load_.stack(), placed.prop.name) != load_.stack().end();
  }

  /// The lesser room beside the two sides that the palms go on, and what bounds it.
  [[nodiscard]] std::pair<float, const PlacedProp*> side_gap(const Vec3& middle, float heading) const {
    constexpr float kGrain = 0.02F;  // Metres.
    const Vec3 left = yaw(heading) * Vec3::UnitX();
    for (int step = 1; kGrain * static_cast<float>(step) <= kHandThickness + kWidestOpening; ++step) {
      const Vec3 out = (load_.width() / 2 + kGrain * static_cast<float>(step)) * left;
      for (const PlacedProp& placed : context_.props) {
        if (!in_load(placed) &&
            std::min(signed_distance(placed, middle + out), signed_distance(placed, middle - out)) < 0)
          return {kGrain * static_cast<float>(step - 1), &placed};
      }
    }
    return {kHandThickness + kWidestOpening, nullptr};
  }

  /// The reason that is kept is that of the stance that came nearest to working.
  void refuse(int rank, const std::string& reason) {
    if (rank < rank_ || (rank == rank_ && !reason_.empty())) return;
    rank_ = rank;
    reason_ = reason;
  }

  Context& context_;
  Load& load_;
  Lift::Way way_;
  std::vector<Footprint> furniture_;
  std::vector<Handling> offers_;
  std::vector<float> costs_;
  int rank_ = -1;
  std::string reason_;
};

/// Offers every free spot on a top, from each of its sides.
void offer_free_spots(Stances& stances, const Load& load, const Footprint& top, const Vec3& middle) {
  constexpr float kGrain = 0.06F;     // Metres.
  constexpr float kOverhang = 0.03F;  // Metres, of the load at any edge.
  constexpr float kElbowRoom = 0.1F;  // Metres more than the hands need, as the load swings in.
  constexpr int kMostAcross = 15;
  for (int side = 0; side < 4; ++side) {
    const float heading = heading_of(top.axis) + static_cast<float>(side) * kPi / 2;
    const Vec2 half = side % 2 == 0 ? Vec2(top.half.reverse()) : top.half;
    const Vec2 left = facing(heading + kPi / 2);
    const float wide = half.x() - load.width() / 2 + kOverhang;
    const float near = std::max(0.F, half.y() - load.depth() / 2 - kGrain);
    if (wide < 0 || half.y() + kOverhang < load.depth() / 2) continue;
    const int count = std::min(kMostAcross, static_cast<int>(wide / kGrain));
    for (int i = -count; i <= count; ++i) {
      const float along = wide * static_cast<float>(i) / static_cast<float>(std::max(count, 1));
      const Vec3 spot = at_height(top.centre + along * left - near * facing(heading), middle.y());
      if (stances.taken_by(spot, heading) != nullptr) continue;
      const Vec3 room = at_height((kHandThickness + kElbowRoom) * left, 0);
      const bool crowded =
          stances.taken_by(spot + room, heading) != nullptr || stances.taken_by(spot - room, heading) != nullptr;
      stances.offer(spot, heading, (crowded ? 3.F : 0.F) + 2 * (spot - middle).norm());
    }
  }
}

}  // namespace

const PlacedProp* prop_under(const Context& context, const Vec3& point, std::span<const std::string> except) {
  constexpr float kResting = 0.06F;  // Metres.
  for (const PlacedProp& placed : context.props) {
    if (std::ranges::find(except, placed.prop.name) == except.end() && point.y() > kResting &&
        signed_distance(placed, point - Vec3(0, kResting / 2, 0)) < kResting / 2 + 0.01F &&
        footprint(placed).bottom < point.y() - kResting / 2)
      return &placed;
  }
  return nullptr;
}

Handling way_to_lift(Context& context, Load& load) {
  constexpr float kHighestShelf = 1.4F;  // Metres.
  const std::string name = in_quotes(load.stack().front());
  const Footprint outline = footprint(load.prop());
  if (outline.bottom - context.actor.level() > kHighestShelf)
    throw TaskFailed(name + " is unreachable: it is too high");
  const bool ball = load.prop().prop.type == PropType::Ball;
  const int sides = ball ? 8 : 4;
  const float square = heading_of(ball ? Vec2(outline.centre - context.place()) : outline.axis);
  const Vec3 middle = middle_of(load.prop());
  Stances stances(context, load, Lift::Way::Up);
  for (int side = 0; side < sides; ++side)
    stances.offer(middle, square + 2 * kPi * static_cast<float>(side) / static_cast<float>(sides), 0);
  const std::optional<Handling> handling = stances.best();
  if (!handling) {
    const std::string reason = stances.reason(middle);
    throw TaskFailed(name + (reason.empty() ? " is too wide to hold" : " is unreachable: " + reason));
  }
  load.face(handling->spot.heading.value_or(0));
  return *handling;
}

Handling way_to_put(Context& context, Load& load, const Vec3& goal, bool anywhere) {
  constexpr int kDirections = 16;
  constexpr float kAskewCost = 0.6F;
  const Vec3 middle = goal + Vec3(0, load.height() / 2, 0);
  const PlacedProp* support = prop_under(context, goal, load.stack());
  // Square to whatever it is put on, where there is such a thing.
  const float square =
      heading_of(support != nullptr ? footprint(*support).axis : Vec2(on_floor(goal) - context.place()));
  Stances stances(context, load, Lift::Way::Down);
  const PlacedProp* taker = nullptr;
  int free = 0;
  for (int i = 0; i < kDirections; ++i) {
    const float heading = square + 2 * kPi * static_cast<float>(i) / kDirections;
    if (const PlacedProp* there = stances.taken_by(middle, heading); there != nullptr) {
      taker = there;
      continue;
    }
    ++free;
    stances.offer(middle, heading, support != nullptr && i % (kDirections / 4) != 0 ? kAskewCost : 0);
  }
  std::optional<Handling> handling = stances.best();
  if (!handling && anywhere && support != nullptr) {
    Stances others(context, load, Lift::Way::Down);
    offer_free_spots(others, load, footprint(*support), middle);
    handling = others.best();
  }
  if (handling) return *handling;
  const std::string place = "the place for " + in_quotes(load.stack().front());
  if (free == 0 && taker != nullptr) throw TaskFailed(place + " is taken by " + in_quotes(taker->prop.name));
  throw TaskFailed(place + " is unreachable: " + stances.reason(middle));
}

}  // namespace understudy

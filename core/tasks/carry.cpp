#include "core/tasks/carry.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/scene/handling.h"
#include "core/scene/step_form.h"
#include "core/tasks/attention.h"
#include "core/tasks/climb.h"
#include "core/tasks/go.h"
#include "core/tasks/overlay.h"

namespace understudy {
namespace {

constexpr const char* kLiftPrompt = "pick up a box";
constexpr const char* kCarryPrompt = "carry a box";
constexpr const char* kLowerPrompt = "put the box down";

constexpr float kOpening = 0.2F;        // Metres by which the palms part to pass the box's sides.
constexpr float kHangingHands = 0.75F;  // Metres: a grip above this is over furniture that they would hit.
constexpr float kPlaced = 0.12F;        // Metres from the goal.
constexpr float kOutOfReach = 1e3F;     // The penalty of a stance that will not do.
constexpr int kLiftingTries = 4;

/// One try at lifting a load or at setting it down.
class Haul {
 public:
  Haul(Context& context, const std::string& name) : context_(context), name_(name), load_(context, name) {}

  Routine fetch(float clearing) {
    co_await approach();
    co_await lift(clearing);
  }

  Routine deliver(Vec3 goal, std::string style) {
    const Vec3 resting = goal + Vec3(0, load_.height() / 2, 0);
    const std::function<void()> hold = [this] { load_.keep(); };
    co_await overlaid(context_, join_level_of(context_, goal), hold);
    load_.hold_height = std::max(load_.hold_height, above_ground(resting) + kLiftedClear);
    co_await bring_to(resting, style);
    co_await lower(resting);
  }

 private:
  static constexpr float kLiftedClear = 0.13F;  // Metres.

  [[nodiscard]] float above_ground(const Vec3& point) const { return point.y() - context_.actor.level(); }

  /// Where to stand to reach `point` facing `heading`: as near as the furniture lets the knees come.
  [[nodiscard]] std::pair<Spot, float> stance(std::span<const Footprint> obstacles, const Vec3& point, float heading,
                                              float depth) const {
    constexpr float kKneeRoom = 0.24F;
    constexpr float kFarthest = 0.75F;
    const float stack_room = load_.stacked() ? 0.03F : 0;  // For the head, which has to stay behind it.
    float range = depth / 2 + (above_ground(point) < 0.4F ? 0.25F + 2 * stack_room : 0.22F + stack_room);
    while (range < kFarthest && clearance(obstacles, on_floor(point) - range * facing(heading)) < kKneeRoom)
      range += 0.02F;
    return {{on_floor(point) - range * facing(heading), heading}, range < kFarthest ? 40 * range : kOutOfReach};
  }

  Routine approach() {
    Footprint outline = footprint(load_.prop());
    if (load_.prop().prop.type == PropType::Ball)
      outline.axis = facing(heading_of(Vec2(outline.centre - context_.place())));
    const std::vector<Footprint> furniture = obstacles_except(context_, load_.stack());
    std::vector<Spot> spots;
    std::vector<float> penalties;
    for (int side = 0; side < 4; ++side) {
      const Vec2 size =
          2 * ((side % 2 == 0 ? Vec2(outline.half.reverse()) : outline.half) + Vec2::Constant(outline.rounding));
      if (size.x() > kWidestGrip) continue;
      const auto [spot, penalty] = stance(furniture, middle_of(load_.prop()),
                                          heading_of(outline.axis) + static_cast<float>(side) * kPi / 2, size.y());
      spots.push_back(spot);
      penalties.push_back(penalty);
    }
    if (spots.empty()) throw TaskFailed(in_quotes(name_) + " is too wide to hold");
    const auto index = nearest_spot(context_, obstacles_except(context_, {}), spots, penalties);
    if (!index || penalties[*index] >= kOutOfReach || outline.bottom - context_.actor.level() > 1.4F)
      throw TaskFailed(in_quotes(name_) + " is unreachable");
    load_.face(spots[*index].heading.value_or(0));

    Walk walk;
    walk.tolerance = 0.06F;
    walk.minded = name_;
    walk.destination = [&] {
      context_.marker = middle_of(load_.prop());
      return Spot{spots[*index].point + footprint(load_.prop()).centre - outline.centre, load_.heading};
    };
    co_await walk_to(context_, walk);
    co_await settle(context_);
  }

  /// By the ribs, where the hands can rise and fall without catching on a high shelf.
  [[nodiscard]] Vec3 drawn_back() const {
    return at_height(context_.place() + 0.15F * facing(load_.heading), load_.held_at().y());
  }
  /// Where empty hands come from. For a load near the ground they hang before the thighs.
  [[nodiscard]] Vec3 empty_at(const Vec3& rest) const {
    constexpr float kLowLoad = 0.4F;  // Metres.
    constexpr float kAhead = 0.2F;
    if (above_ground(rest) > kHangingHands) return drawn_back();
    if (above_ground(rest) > kLowLoad) return load_.held_at();
    return at_height(context_.place() + kAhead * facing(load_.heading), context_.actor.level() + kHangingHands + 0.1F);
  }
  /// Seconds for the body to go down to a point, or to come up from it.
  [[nodiscard]] float travel_time(const Vec3& point) const {
    return 0.9F + 0.9F * std::abs(load_.hold_height - above_ground(point));
  }

  /// From `rest` to `held` as `share` goes from 0 to 1, rising past the knees before it moves across.
  static Vec3 lifted(const Vec3& rest, const Vec3& held, float share) {
    return at_height(on_floor(rest) + smoothstep(2 * share - 1) * on_floor(held - rest),
                     rest.y() + smoothstep(share) * (held.y() - rest.y()));
  }

  Routine lift(float clearing) {
    constexpr float kClosing = 0.6F;  // Seconds.
    // Held high, a box hangs level.
    const bool ball = load_.prop().prop.type == PropType::Ball;
    const float high = ball ? 0 : load_.stacked() ? 2 : 1;
    const Vec3 rest = middle_of(load_.prop()) + Vec3(0, high * std::min(0.04F, load_.height() / 6), 0);
    load_.hold_height =
        std::max(load_.hold_height, std::max(above_ground(rest), clearing + load_.height() / 2) + kLiftedClear);
    const Vec3 held = load_.held_at();
    const float down = travel_time(rest);
    const Vec3 ready = empty_at(rest);
    const float raising = above_ground(rest) > kHangingHands ? 0.4F : 0;  // Seconds.
    const GripPath path = [=, this](float since) {
      const float t = since - raising;
      const float opening = kOpening * smoothstep((down + kClosing / 2 - t) / (kClosing * 0.8F));
      const Vec3 centre =
          t < down ? lifted(rest, ready, 1 - t / down) : lifted(rest, held, (t - down - kClosing) / down);
      return std::pair(load_.grip_at(centre, opening), smoothstep(since / 0.6F));
    };
    const Vec2 squeezing(raising + down + kClosing / 3, 1e3F);
    co_await load_.move_hands(kLiftPrompt, path, raising + 2 * down + kClosing, squeezing);
    load_.check_hold();
  }

  Routine bring_to(Vec3 resting, std::string style) {
    constexpr int kDirections = 16;
    const std::vector<Footprint> furniture = obstacles_except(context_, load_.stack());
    // Square to whatever it is put on, where there is such a thing.
    float square = heading_of(Vec2(on_floor(resting) - context_.place()));
    for (const Footprint& outline : furniture) {
      if (outline.distance(on_floor(resting)) < 0) square = heading_of(outline.axis);
    }
    std::vector<Spot> spots;
    std::vector<float> penalties;
    for (int i = 0; i < kDirections; ++i) {
      const auto [spot, penalty] =
          stance(furniture, resting, square + 2 * kPi * static_cast<float>(i) / kDirections, load_.depth());
      spots.push_back(spot);
      penalties.push_back(penalty);
    }
    const auto index = nearest_spot(context_, furniture, spots, penalties);
    if (!index || penalties[*index] >= kOutOfReach)
      throw TaskFailed("the place for " + in_quotes(name_) + " is unreachable");
    load_.heading = spots[*index].heading.value_or(0);
    context_.marker = resting;

    Walk walk;
    walk.destination = [&] { return spots[*index]; };
    walk.style = style.empty() ? kCarryPrompt : style;
    walk.any_gait = style.empty();
    walk.tolerance = 0.07F;
    walk.fastest = 0.8F;
    walk.carried = load_.stack();
    walk.each_frame = [this] { load_.keep(); };
    co_await walk_to(context_, walk);
  }

  Routine lower(Vec3 resting) {
    constexpr float kSettling = 0.3F;  // Seconds.
    constexpr float kReleasing = 0.5F;
    // The box may have slipped in the hands, and it is the box that has to land on the spot.
    const Vec3 palms = (palm_of(context_.anatomy(), context_.body().world, kLeftWrist) +
                        palm_of(context_.anatomy(), context_.body().world, kRightWrist)) /
                       2;
    const Vec3 rest = resting + palms - middle_of(load_.prop());
    const Vec3 held = load_.held_at();
    const float down = travel_time(rest) + 0.2F;
    const Vec3 after = above_ground(rest) > kHangingHands ? drawn_back() : held;
    const float free = down + kSettling + kReleasing;
    const GripPath path = [=, this](float t) {
      const float opening = kOpening * smoothstep((t - down - kSettling) / kReleasing);
      const Vec3 centre = t < free ? lifted(rest, held, 1 - t / down) : lifted(rest, after, 1.3F * (t - free) / down);
      return std::pair(load_.grip_at(centre, opening), smoothstep((free + down - t) / 0.6F));
    };
    const Vec2 squeezing(-1, down + kSettling + 0.1F);
    co_await load_.move_hands(kLowerPrompt, path, free + down / 3, squeezing);
    const GripPath leaving = [=](float t) { return path(t + free + down / 3); };
    const Vec2 never = Vec2::Zero();
    co_await load_.move_hands(kStandPrompt, leaving, down * 2 / 3, never);
  }

  Context& context_;
  std::string name_;
  Load load_;
};

/// Runs a try. If the load is dropped, it waits for it to come to rest.
Routine try_haul(Context& context, Routine haul) {
  constexpr float kComingToRest = 1.2F;  // Seconds.
  bool dropped = false;
  try {
    co_await haul;
  } catch (const Dropped&) {
    dropped = true;
  }
  for (const double began = context.now; dropped && context.since(began) < kComingToRest; co_await kNextFrame)
    context.intend(kStandPrompt);
  context.intend(kStandPrompt);
}

void check_liftable(const Context& context, const std::string& name) {
  if (!suits(Verb::PickUp, context.prop(name).prop)) throw TaskFailed(in_quotes(name) + " is not a box or a ball");
  if (!context.actor.physical()) throw TaskFailed("a box cannot be carried without physics");
}

}  // namespace

Routine pick_up(Context& context, std::string name, float clearing) {
  check_liftable(context, name);
  for (int attempt = 0; held_prop(context) != &context.prop(name); ++attempt) {
    if (attempt == kLiftingTries) throw TaskFailed("the actor could not keep hold of " + in_quotes(name));
    const Vec3 base = context.prop(name).transform.position;
    co_await join_level_of(context, base);
    Haul haul(context, name);
    co_await try_haul(context, haul.fetch(clearing));
  }
}

Routine carry_to(Context& context, std::string name, Vec3 goal, std::string style) {
  constexpr float kHighestPlace = 1.3F;  // Metres above the ground.
  check_liftable(context, name);
  const float ground = working_level(context, goal);
  if (goal.y() - ground > kHighestPlace) throw TaskFailed("the place for " + in_quotes(name) + " is too high");
  if (goal.y() > 0.06F && signed_distance(context.props, goal) > 0.06F)
    throw TaskFailed("there is nothing to rest on at the place for " + in_quotes(name));

  const std::vector<std::string> stack = stack_on(context, name);
  const Vec3 top = context.prop(name).transform.rotation.conjugate() * Vec3::UnitY();
  for (int attempt = 0;; ++attempt) {
    const Footprint outline = footprint(context.prop(name));
    // A ball rolls on from where it is put.
    const float near = context.prop(name).prop.type == PropType::Ball && attempt > 0 ? 4 * kPlaced : kPlaced;
    if ((at_height(outline.centre, outline.bottom) - goal).norm() < near && held_prop(context) == nullptr) break;
    if (attempt == kLiftingTries) throw TaskFailed("the actor could not keep hold of " + in_quotes(name));
    co_await pick_up(context, name, goal.y() - ground);
    Haul haul(context, name);
    co_await try_haul(context, haul.deliver(goal, style));
  }
  if (const PlacedProp& load = context.prop(name);
      load.prop.type == PropType::Box && (load.transform.rotation * top).y() < 0.7F)
    context.notices.push_back(in_quotes(name) + " tipped onto its side on the way");
  if (stack_on(context, name).size() < stack.size())
    throw TaskFailed("part of the stack on " + in_quotes(name) + " fell off");
}

Routine put_down(Context& context, const Step& step) {
  const PlacedProp* held = held_prop(context);
  if (step.prop.empty() && held == nullptr) throw TaskFailed("the actor holds nothing to put down");
  const std::string name = step.prop.empty() ? held->prop.name : step.prop;
  std::optional<Vec3> goal = step.other.empty() ? step.to : top_of(context.prop(step.other));
  if (!goal) {
    const std::vector<Footprint> furniture = obstacles_except(context, stack_on(context, name));
    const Footprint outline = footprint(context.prop(name));
    if (outline.bottom < context.actor.level() + kSameLevel) {
      context.notices.push_back(in_quotes(name) + " is on the ground already");
      co_return;
    }
    const float room = outline.half.norm() + outline.rounding + 0.15F;
    const Footprint walker{held != nullptr ? context.place() : outline.centre};
    const auto point = open_ground(furniture, walker, context.heading(), room);
    if (!point) throw TaskFailed("there is no free floor for " + in_quotes(name));
    goal = at_height(*point, context.actor.level());
  }
  co_await carry_to(context, name, *goal, step.prompt);
}

Vec3 top_of(const PlacedProp& placed) {
  if (has_back(placed.prop)) return placed.transform.to_world({0, placed.prop.size.y(), 0});
  const Footprint outline = footprint(placed);
  return at_height(outline.centre, outline.top);
}

}  // namespace understudy

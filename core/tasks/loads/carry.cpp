#include "core/tasks/loads/carry.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/scene/handling.h"
#include "core/scene/step_form.h"
#include "core/tasks/attention.h"
#include "core/tasks/doors/doors.h"
#include "core/tasks/items/fetch.h"
#include "core/tasks/items/holding.h"
#include "core/tasks/levels/climb.h"
#include "core/tasks/loads/placing.h"
#include "core/tasks/loads/rolling.h"
#include "core/tasks/overlay.h"
#include "core/tasks/walking/go.h"

namespace understudy {
namespace {

struct CarrySettings {
  float lifting_slack = 0.06F;  ///< Metres from the spot to lift from,
  float placing_slack = 0.07F;  ///< and from that to put down from.
  float clearance = 0.14F;      ///< Metres by which a load is held above where it rests,
  float sag = 0.005F;           ///< and more for each kilogram,
  float sagging_until = 12.F;   ///< up to this many.
  float stack_grip = 1.6F;      ///< Times as far above its middle, for a stack that is off the floor,
  float grip_above = 0.04F;     ///< as these metres for any other load.
};
constexpr CarrySettings kCarry;

constexpr const char* kCarryPrompt = "carry a box";

constexpr float kPlaced = 0.12F;     // Metres from the goal.
constexpr float kRaisingWay = 1.6F;  // Metres.
constexpr int kLiftingTries = 4;

/// One try at lifting a load or at setting it down.
class CarryAttempt {
 public:
  CarryAttempt(Context& context, const std::string& name) : context_(context), name_(name), load_(context, name) {}

  Routine fetch(float clearing) {
    const Handling handling = way_to_lift(context_, load_);
    constexpr float kBending = 0.8F;  // Seconds from the last steps to the grip, in which a ball rolls on.
    RollWatch watch(context_, name_);
    const auto middle = [&]() -> Vec3 { return middle_of(load_.prop()) + at_height(kBending * watch.velocity(), 0); };
    const auto rest = [&]() -> Vec3 { return middle() + grip_offset(); };
    load_.hold_height =
        std::max(load_.hold_height, std::max(above_ground(rest()), clearing + load_.height() / 2) + lifted_clear());
    const bool timed = is_running(Verb::PickUp);
    Lift lift(context_, load_, Lift::Way::Up, rest(), handling.choice, timed);
    lift.opening = handling.opening;

    Walk walk;
    walk.tolerance = kCarry.lifting_slack;
    walk.minded = name_;
    if (timed) walk.lead = lift.lead();
    walk.destination = [&] {
      context_.marker = middle_of(load_.prop());
      return Spot{handling.spot.point + on_floor(middle() - handling.middle), load_.heading};
    };
    const std::function<Footholds()> footholds = [&] { return stance_at(walk.destination()); };
    Motion steps;
    co_await walk_up(context_, walk, footholds, steps);
    co_await lift.perform(steps, rest(), !timed || context_.next != nullptr);
  }

  /// `goal` becomes the spot that is chosen.
  Routine deliver(Vec3& goal, bool anywhere, std::string style) {
    const std::function<void()> hold = [this] { load_.keep(); };
    co_await overlaid(context_, join_level_of(context_, goal), hold);
    const Handling handling = way_to_put(context_, load_, goal, anywhere);
    goal = handling.middle - Vec3(0, load_.height() / 2, 0);
    const float arriving = std::max(load_.easy_height(), above_ground(handling.middle) + lifted_clear());
    load_.heading = handling.spot.heading.value_or(0);
    context_.marker = handling.middle;
    const bool timed = is_running(Verb::Carry) || is_running(Verb::PutDown);
    Lift lift(context_, load_, Lift::Way::Down, handling.middle, handling.choice, timed);
    lift.opening = handling.opening;

    Walk walk;
    walk.destination = [&] { return handling.spot; };
    walk.style = style.empty() ? kCarryPrompt : style;
    walk.any_gait = style.empty();
    walk.tolerance = kCarry.placing_slack;
    walk.fastest = load_.top_pace();
    walk.carried = load_.stack();
    walk.each_frame = [&] {
      ease_hold((handling.spot.point - context_.place()).norm() < kRaisingWay ? arriving : load_.easy_height());
      load_.keep();
    };
    if (timed) walk.lead = lift.lead();
    const std::function<Footholds()> footholds = [&] { return stance_at(handling.spot); };
    Motion steps;
    co_await walk_up(context_, walk, footholds, steps);
    // The load may have slipped in the hands, and it is the load that has to land on the spot.
    const Vec3 palms = (palm_of(context_.anatomy(), context_.body().world, kLeftWrist) +
                        palm_of(context_.anatomy(), context_.body().world, kRightWrist)) /
                       2;
    const Quat turn = yaw(load_.heading - context_.heading());
    co_await lift.perform(steps, handling.middle + turn * (palms - middle_of(load_.prop())), context_.next != nullptr);
  }

 private:
  /// Metres by which it is held above where it rests. The arms give under its weight.
  [[nodiscard]] float lifted_clear() const {
    return kCarry.clearance + kCarry.sag * std::min(load_.mass(), kCarry.sagging_until);
  }

  [[nodiscard]] float above_ground(const Vec3& point) const { return point.y() - context_.actor.level(); }
  [[nodiscard]] bool is_running(Verb verb) const { return context_.step != nullptr && context_.step->verb() == verb; }

  /// From its middle to between the palms. The fingers slope down, and must not strike what a small load rests on, so
  /// it is taken in the fingers with the palms above and behind it.
  [[nodiscard]] Vec3 grip_offset() const {
    constexpr float kFingerRoom = 0.115F;  // Metres from the middle of a palm down to a surface.
    constexpr float kMostRaised = 0.25F;   // Of its height.
    constexpr float kFingersSlope = 0.5F;  // Metres back for each one up.
    const float raised = std::min(kFingerRoom - load_.height() / 2, kMostRaised * load_.height());
    if (raised <= grip_rise()) return {0, grip_rise(), 0};
    return at_height(-kFingersSlope * (raised - grip_rise()) * facing(load_.heading), raised);
  }

  /// Metres above its middle at which it is gripped. Held high, a box hangs level.
  [[nodiscard]] float grip_rise() const {
    if (load_.prop().prop.type == PropType::Ball) return 0;
    // Near the floor the palms come short of their mark, and must not close on the next box of a stack.
    const bool higher = load_.stacked() && above_ground(middle_of(load_.prop())) > load_.height();
    return (higher ? kCarry.stack_grip : 1.F) * std::min(kCarry.grip_above, load_.height() / 6);
  }

  /// Brings the hands toward a height, but not down while the load is near to furniture.
  void ease_hold(float height) {
    constexpr float kPace = 0.4F / kTakeFps;  // Metres a frame.
    const bool clear =
        clearance(obstacles_except(context_, load_.stack()), footprint(load_.prop()).centre) > load_.width();
    load_.hold_height += std::clamp(height - load_.hold_height, clear ? -kPace / 2 : 0, kPace);
  }

  /// The heavier the load, the wider the feet.
  [[nodiscard]] Footholds stance_at(const Spot& spot) const {
    constexpr float kLightStance = 0.12F;  // Metres to each side.
    constexpr float kHeavyStance = 0.17F;
    constexpr float kStackSlack = 0.055F;  // Metres.
    constexpr float kLoadSlack = 0.08F;
    Footholds holds = footholds_at(spot, std::lerp(kLightStance, kHeavyStance, load_.burden()));
    holds.slack = load_.stacked() ? kStackSlack : kLoadSlack;
    holds.stray = 2 * holds.slack;
    if (load_.stacked()) holds.fastest /= 2;
    return holds;
  }

  Context& context_;
  std::string name_;
  Load load_;
};

/// Runs a try. If the load is dropped, it waits for it to come to rest.
Routine try_carrying(Context& context, Routine attempt) {
  constexpr float kDropSettling = 1.2F;  // Seconds.
  bool dropped = false;
  try {
    co_await attempt;
  } catch (const Dropped&) {
    dropped = true;
  }
  for (const double began = context.now; dropped && context.since(began) < kDropSettling; co_await kNextFrame)
    context.intend(kStandPrompt);
  context.intend(kStandPrompt);
}

/// Adds the floor before each seat, which a load that may go anywhere is kept off.
std::vector<Footprint> with_leg_room(const Context& context, std::vector<Footprint> obstacles) {
  constexpr float kBeforeSeat = 0.6F;  // Metres.
  for (const PlacedProp& placed : context.props) {
    if (!has_back(placed.prop)) continue;
    Footprint& floor = obstacles.emplace_back(footprint(placed));
    floor.centre += kBeforeSeat * facing(placed.prop.heading);
  }
  return obstacles;
}

void check_liftable(const Context& context, const std::string& name) {
  if (!suits(Verb::PickUp, context.prop(name).prop)) throw TaskFailed(in_quotes(name) + " is not a box or a ball");
  if (!context.actor.physical()) throw TaskFailed("a box cannot be carried without physics");
}

/// Declines before the load is lifted, if it could not be put there either way round.
void check_place(Context& context, const std::string& name, const Vec3& goal, bool anywhere) {
  const float level = context.actor.level();
  if (held_prop(context) != nullptr || std::abs(working_level(context, goal) - level) > kSameLevel) return;
  Load load(context, name);
  const float square = heading_of(footprint(load.prop()).axis);
  try {
    load.face(square);
    std::ignore = way_to_put(context, load, goal, anywhere);
  } catch (const TaskFailed&) {
    load.face(square + kPi / 2);
    std::ignore = way_to_put(context, load, goal, anywhere);
  }
}

}  // namespace

Routine pick_up(Context& context, std::string name, float clearing) {
  if (context.prop(name).prop.type == PropType::Item) co_return co_await take_item(context, name);
  check_liftable(context, name);
  for (int attempt = 0; held_prop(context) != &context.prop(name); ++attempt) {
    if (attempt == kLiftingTries) throw TaskFailed("the actor could not keep hold of " + in_quotes(name));
    co_await catch_up_with(context, name);
    const Vec3 base = context.prop(name).transform.position;
    co_await join_level_of(context, base);
    CarryAttempt carrier(context, name);
    co_await try_carrying(context, carrier.fetch(clearing));
  }
}

Routine carry_to(Context& context, std::string name, Vec3 goal, std::string style) {
  constexpr float kHighestPlace = 1.3F;  // Metres above the ground.
  constexpr float kResting = 0.06F;      // Metres from a surface.
  constexpr float kToppled = 0.7F;       // The cosine of its tilt.
  if (context.prop(name).prop.type == PropType::Item) co_return co_await set_item_down(context, name, goal);
  check_liftable(context, name);
  const float ground = working_level(context, goal);
  if (goal.y() - ground > kHighestPlace) throw TaskFailed("the place for " + in_quotes(name) + " is too high");
  if (goal.y() > kResting && signed_distance(context.props, goal) > kResting)
    throw TaskFailed("there is nothing to rest on at the place for " + in_quotes(name));

  const std::vector<std::string> stack = stack_on(context, name);
  // The middle of a top stands for all of it.
  const PlacedProp* support = prop_under(context, goal, stack);
  const bool anywhere = support != nullptr && (top_of(*support) - goal).norm() < 0.01F;
  std::vector<std::string> ends = stack;
  for (const PlacedProp* under : {support, prop_under(context, context.prop(name).transform.position, stack)}) {
    if (under != nullptr) ends.push_back(under->prop.name);
  }
  co_await open_the_way(context, footprint(context.prop(name)).centre, on_floor(goal), ends);
  const Vec3 top = context.prop(name).transform.rotation.conjugate() * Vec3::UnitY();
  for (int attempt = 0;; ++attempt) {
    const Footprint outline = footprint(context.prop(name));
    // A ball rolls on from where it is put.
    const float near = context.prop(name).prop.type == PropType::Ball && attempt > 0 ? 4 * kPlaced : kPlaced;
    if ((at_height(outline.centre, outline.bottom) - goal).norm() < near && held_prop(context) == nullptr) break;
    if (attempt == kLiftingTries) throw TaskFailed("the actor could not keep hold of " + in_quotes(name));
    if (attempt == 0) check_place(context, name, goal, anywhere);
    // A load is carried at an easy height, and raised for a high place when that is near.
    const bool close_by = (on_floor(goal) - outline.centre).norm() < kRaisingWay;
    co_await pick_up(context, name, close_by ? goal.y() - ground : 0);
    CarryAttempt carrier(context, name);
    co_await try_carrying(context, carrier.deliver(goal, anywhere, style));
  }
  if (const PlacedProp& load = context.prop(name);
      load.prop.type == PropType::Box && (load.transform.rotation * top).y() < kToppled)
    context.notices.push_back(in_quotes(name) + " tipped onto its side on the way");
  if (stack_on(context, name).size() < stack.size())
    throw TaskFailed("part of the stack on " + in_quotes(name) + " fell off");
}

Routine put_down(Context& context, const deeds::PutDown& order, std::string way) {
  constexpr float kClearOfFeet = 0.15F;  // Metres.
  const PlacedProp* held = held_prop(context);
  for (const Joint wrist : {kRightWrist, kLeftWrist}) held = held != nullptr ? held : item_in(context, wrist);
  if (order.load.empty() && held == nullptr) throw TaskFailed("the actor holds nothing to put down");
  const std::string name = order.load.empty() ? held->prop.name : order.load;
  std::optional<Vec3> goal = order.onto.prop.empty() ? order.onto.point : top_of(context.prop(order.onto.prop));
  if (context.prop(name).prop.type == PropType::Item) co_return co_await set_item_down(context, name, goal);
  if (!goal) {
    const std::vector<Footprint> furniture = obstacles_except(context, stack_on(context, name));
    const Footprint outline = footprint(context.prop(name));
    if (outline.bottom < context.actor.level() + kSameLevel) {
      context.notices.push_back(in_quotes(name) + " is on the ground already");
      co_return;
    }
    const float room = outline.half.norm() + outline.rounding + kClearOfFeet;
    const Footprint walker{held != nullptr ? context.place() : outline.centre};
    auto point = open_ground(with_leg_room(context, furniture), walker, context.heading(), room);
    if (!point) point = open_ground(furniture, walker, context.heading(), room);
    if (!point) throw TaskFailed("there is no free floor for " + in_quotes(name));
    goal = at_height(*point, context.actor.level());
  }
  co_await carry_to(context, name, *goal, way);
}

Vec3 top_of(const PlacedProp& placed) {
  if (has_back(placed.prop)) return placed.transform.to_world({0, placed.prop.size.y(), 0});
  const Footprint outline = footprint(placed);
  return at_height(outline.centre, outline.top);
}

}  // namespace understudy

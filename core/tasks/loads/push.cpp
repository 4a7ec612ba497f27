#include "core/tasks/loads/push.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/scene/handling.h"
#include "core/tasks/levels/stride.h"
#include "core/tasks/loads/carry.h"
#include "core/tasks/overlay.h"
#include "core/tasks/walking/go.h"

namespace understudy {
namespace {

constexpr float kPushersRoom = 0.62F;  // Metres from the box's face to where the pusher stands.
constexpr float kHighPush = 1.1F;      // Metres above the ground, of hands that need no stoop.

/// A straight push against one face.
struct Shove {
  float heading = 0;
  float distance = 0;
  float half_depth = 0;
  float half_width = 0;
};

/// How far a box can slide one way before it meets something, up to `shove.distance`.
float free_run(std::span<const Footprint> obstacles, const Vec2& centre, const Shove& shove) {
  constexpr float kSample = 0.05F;  // Metres.
  const int count = static_cast<int>(std::ceil(shove.half_width / kSample));
  for (int step = 1; kSample * static_cast<float>(step) < shove.distance; ++step) {
    const Vec2 front = centre + (shove.half_depth + kSample * static_cast<float>(step)) * facing(shove.heading);
    for (int i = -count; i <= count; i += 2) {
      if (clearance(obstacles, front + kSample * static_cast<float>(i) * facing(shove.heading + kPi / 2)) < kSample)
        return kSample * static_cast<float>(step - 1);
    }
  }
  return shove.distance;
}

/// The face whose push gains most toward the goal, of those that can be stood at.
std::optional<Shove> best_shove(const Context& context, const std::string& name, const Vec2& goal) {
  constexpr float kWorthIt = 0.15F;  // Metres.
  const Footprint outline = footprint(context.prop(name));
  const std::vector<Footprint> furniture = obstacles_except(context, stack_on(context, name));
  const std::vector<Footprint> all = obstacles_except(context, {});
  std::optional<Shove> best;
  for (int side = 0; side < 4; ++side) {
    const float heading = heading_of(outline.axis) + static_cast<float>(side) * kPi / 2;
    Shove shove{heading, (goal - outline.centre).dot(facing(heading)), outline.half[side % 2],
                outline.half[1 - side % 2]};
    shove.distance = free_run(furniture, outline.centre, shove);
    if (shove.distance < (best ? best->distance : kWorthIt)) continue;
    const Vec2 stand = outline.centre - (shove.half_depth + kPushersRoom) * facing(heading);
    if (clearance(all, stand) > Margins{}.least && find_route(all, context.place(), stand)) best = shove;
  }
  return best;
}

/// A wrist whose palm is flat on an upright face. Fingers point up on a high one, and out and down on a low one.
Transform wrist_on_face(Joint wrist, const Vec3& middle, float heading, float half_span, bool high) {
  constexpr float kSplayed = 0.2F;  // Slopes of the fingers.
  constexpr float kDrooping = 0.4F;
  constexpr float kHandsDepth = 0.033F;  // Metres from the face to the wrist.
  const Vec3 forward = at_height(facing(heading), 0);
  const float side = leftness(wrist);
  const Vec3 out = side * Vec3::UnitY().cross(forward);
  const Vec3 fingers =
      (high ? Vec3(Vec3::UnitY() + kSplayed * out) : Vec3(out - kDrooping * Vec3::UnitY())).normalized();
  Mat3 axes;
  axes << side * fingers, -forward, (side * fingers).cross(-forward);
  return {middle + half_span * out - kHandsDepth * forward, Quat(axes)};
}

/// Brings the shoulders down to hands that are this many metres above the ground.
void bend_to_push(Stride& stride, float hands) {
  constexpr float kHighStoop = 0.25F;  // Radians.
  constexpr float kLowStoop = 0.45F;
  constexpr float kMostStoop = 0.95F;
  constexpr float kStoopByDrop = 1.3F;   // Radians a metre.
  constexpr float kCrouchByDrop = 0.5F;  // Metres a metre.
  constexpr float kLeastBend = 0.02F;    // Metres of crouch.
  constexpr float kMostBend = 0.2F;
  stride.stoop = hands > kHighPush ? kHighStoop : std::min(kMostStoop, kLowStoop + kStoopByDrop * (kHighPush - hands));
  stride.crouch = std::clamp(kCrouchByDrop * (1 - hands), kLeastBend, kMostBend);
}

Routine shove_box(Context& context, std::string name, Shove shove) {
  constexpr float kPace = 0.27F;    // Metres a step.
  constexpr float kLongest = 2.5F;  // Metres, before it lines up afresh.
  constexpr float kHalfStance = 0.11F;
  constexpr float kLayingOn = 0.7F;   // Seconds.
  constexpr float kExact = 0.08F;     // Metres.
  constexpr float kSettling = 0.3F;   // Seconds.
  constexpr float kBelowTop = 0.09F;  // Metres, of the hands.
  constexpr float kHighestHands = 1.2F;
  constexpr float kHighReach = 0.56F;  // Metres from the pelvis to the face.
  constexpr float kLowReach = 0.6F;
  constexpr float kHipsBack = 0.13F;       // Metres for each radian of stoop.
  constexpr float kStoppingShort = 0.04F;  // Metres.
  constexpr float kHalfSpan = 0.2F;        // Metres, of the hands.
  constexpr float kFromEdge = 0.12F;
  const Vec2 way = facing(shove.heading);
  const Vec2 left = facing(shove.heading + kPi / 2);
  const auto face = [&]() -> Vec2 { return footprint(context.prop(name)).centre - shove.half_depth * way; };
  Walk walk;
  walk.tolerance = kExact;
  walk.lead = kSettling;
  walk.destination = [&] { return Spot{face() - kPushersRoom * way, shove.heading}; };
  co_await walk_to(context, walk);
  co_await settle(context);

  const float ground = context.actor.level();
  const float hands =
      std::min(footprint(context.prop(name)).top - ground - kBelowTop, kHighestHands);  // Metres above the ground.
  const bool high = hands > kHighPush;
  float mass = 0;
  for (const std::string& part : stack_on(context, name)) mass += context.prop(part).prop.mass;
  Stride stride;
  stride.relief = [ground](const Vec2&) { return ground; };
  stride.lean = kSlidingFriction * mass * hands / context.anatomy().mass();
  bend_to_push(stride, hands);
  const float reach = high ? kHighReach : kLowReach;
  const Vec2 origin = face();
  // The hips hang back behind the feet by as much as the trunk is bent forward.
  const float last =
      std::min(shove.distance, kLongest) - reach + kHipsBack * stride.stoop - kStoppingShort - stride.lean / 2;
  const float first = (on_floor(context.at(kLeftAnkle) + context.at(kRightAnkle)) / 2 - origin).dot(way);
  const int paces = std::max(1, static_cast<int>(std::ceil((last - first) / kPace)));
  Joint ankle = on_floor(context.at(kLeftAnkle) - context.at(kRightAnkle)).dot(way) < 0 ? kLeftAnkle : kRightAnkle;
  for (int i = 1; i <= paces + 1; ++i, ankle = static_cast<Joint>(kMirror[ankle])) {
    const float along = std::lerp(first, last, static_cast<float>(std::min(i, paces)) / static_cast<float>(paces));
    const Vec2 point = origin + along * way + (ankle == kLeftAnkle ? kHalfStance : -kHalfStance) * left;
    stride.footfalls.push_back({ankle, at_height(point, ground), shove.heading});
  }
  const float half_span = std::min(kHalfSpan, shove.half_width - kFromEdge);
  const std::function<void()> press = [&, began = context.now] {
    // The hands keep to the box's line, and a fixed way ahead of the body along it.
    const Vec3 line = at_height(way, 0);
    const Vec3 middle = at_height(origin + (reach - origin.dot(way)) * way, ground + hands);
    for (const Joint wrist : {kLeftWrist, kRightWrist}) {
      const Transform laid = wrist_on_face(wrist, middle, shove.heading, half_span, high);
      const auto goal = [&](float ahead) {
        return TouchGoal{laid.position, smoothstep((context.since(began) + ahead) / kLayingOn), laid.rotation,
                         line * line.transpose()};
      };
      context.ask(warps::Touch{{wrist, Toucher::By::BracedWrist}, Schedule<TouchGoal>(goal)});
    }
  };
  context.mark();
  co_await overlaid(context, take_strides(context, stride), press);
}

Vec2 push_goal(const Context& context, const deeds::Push& order) {
  constexpr float kLittleWay = 1.2F;  // Metres.
  constexpr float kHandsBreadth = 0.12F;
  if (order.goal.point) return on_floor(*order.goal.point);
  const Footprint outline = footprint(context.prop(order.box));
  if (order.goal.prop.empty()) {
    const float away = heading_of(Vec2(outline.centre - context.place()));
    return outline.centre + kLittleWay * facing(away - std::remainder(away - heading_of(outline.axis), kPi / 2));
  }
  // Up to the other prop, with a hand's breadth between.
  const Footprint other = footprint(context.prop(order.goal.prop));
  const Vec2 back = (outline.centre - other.centre).normalized();
  const Vec2 local(back.dot(outline.axis), back.x() * outline.axis.y() - back.y() * outline.axis.x());
  const float gap = local.cwiseAbs().dot(outline.half) + kHandsBreadth;
  Vec2 point = other.centre;
  for (int i = 0; i < 40; ++i) point += (gap - other.distance(point)) * back;
  return point;
}

}  // namespace

Routine push_along(Context& context, const deeds::Push& order) {
  constexpr float kThere = 0.25F;  // Metres.
  constexpr float kLowest = 0.6F;  // Metres.
  constexpr float kHeaviest = 60;  // Kilograms.
  constexpr int kMostSetbacks = 3;
  constexpr float kHeadway = 0.05F;  // Metres.
  const Prop prop = context.prop(order.box).prop;
  if (prop.type != PropType::Box)
    throw TaskFailed(in_quotes(order.box) + (is_free(prop) ? " is not a box" : " is fixed, so it cannot be pushed"));
  if (!context.actor.physical()) throw TaskFailed("a box cannot be pushed without physics");
  const Vec2 goal = push_goal(context, order);
  const Vec3 place = at_height(goal, context.actor.level());
  if (!is_bulky(prop)) {
    context.notices.push_back(in_quotes(order.box) + " is small enough to lift, so it is carried and not pushed");
    co_await carry_to(context, order.box, place, {});
    co_return;
  }
  if (prop.mass > kHeaviest) throw TaskFailed(in_quotes(order.box) + " is too heavy to push");
  if (footprint(context.prop(order.box)).top - context.actor.level() < kLowest)
    throw TaskFailed(in_quotes(order.box) + " is too low to push by hand");
  context.marker = place;
  const auto left_to_go = [&] { return (footprint(context.prop(order.box)).centre - goal).norm(); };
  for (int setbacks = 0; left_to_go() > kThere;) {
    const float before = left_to_go();
    const auto shove = best_shove(context, order.box, goal);
    if (!shove && before < 2 * kThere) break;
    if (!shove) throw TaskFailed("there is no room to push " + in_quotes(order.box) + " any nearer");
    co_await shove_box(context, order.box, *shove);
    if (left_to_go() > before - kHeadway && ++setbacks == kMostSetbacks)
      throw TaskFailed(in_quotes(order.box) + " would not move");
  }
}

}  // namespace understudy

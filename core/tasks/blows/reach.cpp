#include "core/tasks/blows/reach.h"

#include <algorithm>

#include "core/acting/edits.h"
#include "core/acting/warp.h"
#include "core/base/words.h"
#include "core/motion/ik.h"
#include "core/tasks/dip.h"
#include "core/tasks/planted.h"
#include "core/tasks/walking/route_keeper.h"

namespace understudy {
namespace {

struct ReachSettings {
  float fingers_slope = 0.8F;   ///< Upward, so that they have a way to point on a wall as on a table.
  float patience = 3.5F;        ///< Times a reach's seconds, after which one by target is given up.
  float creep = 0.003F;         ///< Metres a frame by which its target moves on past the goal.
  float soonest = 0.4F;         ///< Seconds ahead, at least, of that target.
  float notch = 0.02F;          ///< Metres between the stances tried.
  float overhead_range = 0.2F;  ///< Metres from the stance to a point overhead,
  float range = 0.42F;          ///< and to any other.
  float aside = 0.14F;          ///< Metres by which the point is on the hand's side.
  float floor_delay = 0.5F;     ///< The share more time that a reach to the floor takes.
  float half_stance = 0.11F;    ///< Metres.
  float hand_turning = 1.5F;    ///< Times as fast as the body bends, so that the hand is flat before it lands.
  float correcting = 0.1F;      ///< Of the hand's miss, each frame.
  float nearly_up = 0.25F;      ///< Of a whole dip, at which the next step may begin.
  float highest_hand = 2.05F;   ///< Metres above the ground.
  float highest_head = 1.65F;   ///< Likewise.
  float highest_other = 1.2F;   ///< Likewise, of a foot or the pelvis.
  float high_range = 0.15F;     ///< Metres from the stance to a target for a hand or the head,
  float foot_range = 0.4F;      ///< and for a foot.
  float hand_aside = 0.18F;     ///< Metres by which such a target is on the limb's side.
  float foot_aside = 0.1F;      ///< Likewise.
};
constexpr ReachSettings kReach;

constexpr std::array kLowReaches = {"stoop for something small, right-handed", "bend at the waist to pick up"};
constexpr std::array kLevelReaches = {"lean over and reach forward"};
constexpr std::array kHighReaches = {"reach out at head height, left hand"};

constexpr float kTouchingPoint = 0.06F;  // Metres.
constexpr float kEasyArm = 0.48F;        // Metres from the shoulder to the wrist.

bool on_left(Joint joint) { return joint < kMirror[joint]; }

/// Out of the surface that a point is on or near, if there is one.
std::optional<Vec3> surface_normal(const Context& context, const Vec3& point) {
  constexpr float kHandsLength = 0.15F;  // Metres.
  constexpr float kProbe = 0.02F;
  if (point.y() < context.actor.level() + kHandsLength) return Vec3::UnitY();
  if (signed_distance(context.props, point) > kHandsLength) return std::nullopt;
  Vec3 slope;
  for (int axis = 0; axis < 3; ++axis) {
    slope[axis] = signed_distance(context.props, point + kProbe * Vec3::Unit(axis)) -
                  signed_distance(context.props, point - kProbe * Vec3::Unit(axis));
  }
  return slope.norm() > kProbe / 2 ? std::optional<Vec3>(slope.normalized()) : std::nullopt;
}

/// A hand that lies flat on a surface, with its fingers ahead or up.
Quat flat_on(const Vec3& normal, Joint wrist, float heading) {
  const Vec3 wanted = at_height(facing(heading), kReach.fingers_slope);
  const Vec3 fingers = (on_left(wrist) ? 1.F : -1.F) * (wanted - normal * normal.dot(wanted)).normalized();
  Mat3 axes;
  axes << fingers, normal, fingers.cross(normal);
  return Quat(axes);
}

/// For what no learned reach covers, such as a foot or the head, the planner is given the point as a target.
Routine reach_by_target(Context& context, Joint joint, Joint limb, Vec3 goal, std::string prompt, bool& touched) {
  constexpr float kReaching = 1.3F;  // Seconds.
  Vec3 correction = Vec3::Zero();    // Makes up for whatever the body falls short of its plan.
  context.replan = true;
  for (const double began = context.now; context.since(began) < kReach.patience * kReaching; co_await kNextFrame) {
    touched = (context.at(joint) - goal).norm() < kTouchingPoint;
    if (touched) break;
    if (context.since(began) > kReaching) correction += kReach.creep * (goal - context.at(joint)).normalized();
    const Vec3 aim = goal + correction + context.at(limb) - context.at(joint);
    context.intend(prompt);
    context.aim(limb, std::max(kReach.soonest, kReaching - context.since(began)), aim);
    context.aim(limb, kPlanSeconds, aim);
  }
  if (touched) context.mark();
}

}  // namespace

Dip reach_for(Context& context, Joint wrist, float height) {
  constexpr float kKnee = 0.65F;  // Metres.
  constexpr float kChest = 1.3F;
  const bool high = height > kChest;
  Motion motion = one_of(context, height < kKnee ? std::span<const char* const>(kLowReaches)
                                  : high         ? kHighReaches
                                                 : kLevelReaches)
                      .motion;
  const auto travel = [&](int hand) {
    const Vec3 first = forward_kinematics(motion.poses.front()).positions[hand];
    float most = 0;
    for (const Pose& pose : motion.poses)
      most = std::max(most, (forward_kinematics(pose).positions[hand] - first).norm());
    return most;
  };
  if (travel(kMirror[wrist]) > travel(wrist)) motion = mirrored(std::move(motion));
  return {context.anatomy(), std::move(motion), high ? wrist : kNeck};
}

float reach_depth(const Context& context, const Dip& dip, Joint wrist, const Vec3& goal, const Spot& spot) {
  const auto shoulder = static_cast<Joint>(kParent[kParent[wrist]]);
  const Transform stance{at_height(spot.point, context.actor.level()), yaw(spot.heading.value_or(0))};
  return dip.depth_for(shoulder, shoulder, stance.to_local(goal), kEasyArm);
}

Spot stance_to_reach(const Context& context, const Dip* dip, Joint limb, const Vec3& goal, float easy, float aside,
                     const std::string& through) {
  constexpr int kDirections = 12;
  constexpr float kKneeRoom = 0.24F;  // Metres.
  constexpr float kFarthest = 0.8F;
  constexpr float kStretchCost = 6;  // Metres of walking for one of reach.
  constexpr float kBrush = 0.03F;
  const std::vector<Footprint> obstacles = obstacles_except(context, {});
  std::vector<Spot> spots;
  std::vector<float> costs;
  std::string blocker;
  for (int i = 0; i < kDirections; ++i) {
    const float heading =
        heading_of(Vec2(on_floor(goal) - context.place())) + 2 * kPi * static_cast<float>(i) / kDirections;
    const auto point_at = [&](float range) -> Vec2 {
      return on_floor(goal) - range * facing(heading) - (on_left(limb) ? aside : -aside) * facing(heading + kPi / 2);
    };
    float range = easy;
    while (dip != nullptr && range < kFarthest && clearance(obstacles, point_at(range)) < kKneeRoom)
      range += kReach.notch;
    if (range >= kFarthest) continue;
    const Spot spot{point_at(range), heading};
    if (dip != nullptr) {
      Motion bent{kPlanFps,
                  {moved(dip->bottom(reach_depth(context, *dip, limb, goal, spot)), heading,
                         at_height(spot.point, context.actor.level()))}};
      const Contact contact{limb, 0, 0, goal};
      if (bend_to(bent, {&contact, 1}) > 2 * kTouchingPoint) continue;
      if (const Clash clash = clash_of(context, bent.poses.front(), {&through, 1}); clash.depth > kBrush) {
        blocker = clash.prop;
        continue;
      }
    }
    spots.push_back(spot);
    costs.push_back(kStretchCost * (range - easy));
  }
  if (const auto index = nearest_spot(context, obstacles, spots, costs)) return spots[*index];
  if (!spots.empty())
    throw TaskFailed("the goal is unreachable: " + what_blocks(context, spots.front().point) + " every way to it");
  for (const PlacedProp& placed : context.props) {
    if (blocker.empty() && footprint(placed).distance(on_floor(goal)) < kKneeRoom) blocker = placed.prop.name;
  }
  throw TaskFailed("the point is out of reach" + (blocker.empty() ? "" : ": " + in_quotes(blocker) + " is in the way"));
}

Routine reach_out(Context& context, Joint wrist, Vec3 goal, float haste, std::string through, bool& touched) {
  constexpr float kOutward = 0.8F;  // Seconds, and half as much again to the floor.
  constexpr float kStay = 0.55F;
  constexpr float kAimEvery = 0.2F;
  constexpr float kPalm = 0.035F;  // Metres from the wrist to a surface.
  constexpr float kArch = 0.12F;   // Metres by which the hand keeps off that on its way.
  constexpr float kOverhead = 1.7F;
  const float height = goal.y() - context.actor.level();
  const Dip dip = reach_for(context, wrist, height);
  const std::optional<Vec3> normal = through.empty() ? surface_normal(context, goal) : std::nullopt;
  const float gap = std::min(signed_distance(context.props, goal), height);
  const Vec3 place = goal + std::clamp(kPalm - gap, 0.F, kTouchingPoint) * normal.value_or(Vec3::Zero());
  Spot spot = stance_to_reach(context, &dip, wrist, place, height > kOverhead ? kReach.overhead_range : kReach.range,
                              kReach.aside, through);
  const float heading = spot.heading.value_or(0);
  const float outward = kOutward * (1 + kReach.floor_delay * smoothstep(1 - height)) / haste;

  Walk walk;
  walk.destination = [&] { return spot; };
  walk.lead = outward;
  const std::function<Footholds()> footholds = [&] { return footholds_at(spot, kReach.half_stance); };
  Motion steps;
  co_await walk_up(context, walk, footholds, steps);

  const float depth = reach_depth(context, dip, wrist, place, {between_feet(steps.poses.back()), heading});
  const float down = outward / tempo_for(context, outward, true);
  const Dip::Times times{0, down, down + kStay / haste, down + kStay / haste + outward / tempo_for(context, 0, false)};
  Motion motion{kPlanFps, {}};
  for (int frame = 0; static_cast<float>(frame) <= times.end * kPlanFps; ++frame)
    motion.poses.push_back(dip.at(static_cast<float>(frame) / kPlanFps, times, depth));
  motion = set_on_feet(std::move(motion), steps, heading, context.actor.level());
  const int there = static_cast<int>(times.down * kPlanFps);
  const int leaving = static_cast<int>(times.back * kPlanFps);
  const Contact contact{wrist, there, leaving, place, there, motion.frames() - leaving, true};
  bend_to(motion, {&contact, 1});
  for (int frame = 0; normal && frame < motion.frames(); ++frame) {
    Pose& pose = motion.poses[frame];
    const float extent = dip.extent(static_cast<float>(frame) / kPlanFps, times);
    const WorldPose world = forward_kinematics(pose);
    solve_limb(pose, wrist, world.positions[wrist] + kArch * std::sin(kPi * extent) * *normal);
    set_world_rotation(
        pose, wrist,
        world.rotations[wrist].slerp(smoothstep(kReach.hand_turning * extent), flat_on(*normal, wrist, heading)));
  }

  Playing playing;
  playing.prompt = "reach for something";
  playing.motion = motion;
  playing.ramp = 3;
  playing.arms_busy = true;
  Vec3 correction = Vec3::Zero();  // Makes up for whatever the body falls short of its plan.
  float aimed = 0;
  playing.each_frame = [&](float frame) {
    const float time = frame / kPlanFps;
    context.intent.targets.clear();
    touched = touched || (context.at(wrist) - goal).norm() < kTouchingPoint;
    if (touched) context.mark();
    if (time > times.down && time < times.back) correction += kReach.correcting * (place - context.at(wrist));
    if (!touched && time > std::max(aimed + kAimEvery, times.down - 2 * kAimEvery) && time < times.back) {
      aimed = time;
      context.replan = true;
    }
    const auto on_its_way = [&](float ahead) {
      const float off = std::max(times.down - time - ahead, time + ahead - times.back);
      return TouchGoal{forward_kinematics(sample(motion, time + ahead)).positions[wrist] + correction,
                       smoothstep(1 - off / kStay)};
    };
    context.ask(warps::Touch{{wrist, Toucher::By::Bone}, Schedule<TouchGoal>(on_its_way)});
    return context.next == nullptr || time < times.back || dip.extent(time, times) > kReach.nearly_up;
  };
  co_await play(context, playing);
}

Routine reach(Context& context, const Step& step, const deeds::Reach& order) {
  constexpr float kWithoutStraining = 1.85F;  // Metres: a hand gets this high with the feet flat.
  if (!order.point) throw TaskFailed("there is no point to reach");
  const Joint joint = order.limb.value_or(kRightWrist);
  const Joint limb = joint == kLeftFoot || joint == kRightFoot ? static_cast<Joint>(kParent[joint]) : joint;
  const Vec3 goal = *order.point;
  const bool hand = limb == kLeftWrist || limb == kRightWrist;
  const bool leg = limb == kLeftAnkle || limb == kRightAnkle;
  if (!hand && !leg && limb != kHead && limb != kPelvis)
    throw TaskFailed("only the pelvis, the head, a wrist or a foot can reach");
  const float height = goal.y() - context.actor.level();
  if (height < 0 || height > (hand ? kReach.highest_hand : limb == kHead ? kReach.highest_head : kReach.highest_other))
    throw TaskFailed("the point is out of reach");
  context.marker = goal;

  const bool learned = hand && height < kWithoutStraining;
  const std::string prompt = !step.way.empty() ? step.way
                             : hand ? std::string("reach with the ") + (on_left(limb) ? "left" : "right") + " hand"
                                    : "";
  bool touched = false;
  for (int attempt = 0; attempt < 2 && !touched; ++attempt) {
    if (learned) {
      co_await reach_out(context, limb, goal, 1, {}, touched);
      continue;
    }
    const float range = limb == kPelvis ? 0 : hand || limb == kHead ? kReach.high_range : kReach.foot_range;
    Spot spot = stance_to_reach(context, nullptr, limb, goal, range,
                                hand  ? kReach.hand_aside
                                : leg ? kReach.foot_aside
                                      : 0,
                                {});
    Walk walk;
    walk.destination = [&] { return spot; };
    walk.lead = 1;
    co_await walk_to(context, walk);
    co_await reach_by_target(context, joint, limb, goal, prompt, touched);
  }
  if (learned && !touched) co_await reach_by_target(context, joint, limb, goal, prompt, touched);
  if (!touched) throw TaskFailed("the point is out of reach");
}

}  // namespace understudy

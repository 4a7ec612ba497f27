#include "core/tasks/loads/lift.h"

#include <algorithm>

#include "core/planner/example.h"

namespace understudy {
namespace {

constexpr std::array kStoopsToLift = {"stoop and pick a box up", "bend at the waist to lift a box"};
constexpr std::array kStoopsToLower = {"stoop and set a box down", "lower a box to the floor",
                                       "squat to set down a basket"};
constexpr std::array kSquats = {"squat to lift a box", "squat to lift a box chest high"};
constexpr std::array kLeansOver = {"bend at the waist to lift a box", "lower a box to the floor"};

constexpr float kLowGrip = 0.4F;        // Metres above the ground: under this, there is no furniture before the knees.
constexpr float kOverFurniture = 0.7F;  // Likewise: a grip above this is over an edge that hanging hands would hit.
constexpr float kClosing = 0.3F;        // Seconds in which the palms close on the load, or leave it.
constexpr float kPressing = 0.15F;      // Seconds in which the squeeze comes, or goes.

Dip dip_for(Context& context, const Load& load, Lift::Way way, float height, int choice) {
  constexpr float kWithTheKnees = 0.25F;  // Of the greatest burden.
  const bool squats = (height < kLowGrip && (load.stacked() || load.burden() > kWithTheKnees)) == (choice == 0);
  std::span<const char* const> titles = kLeansOver;
  if (height < kLowGrip) titles = way == Lift::Way::Up ? std::span<const char* const>(kStoopsToLift) : kStoopsToLower;
  return {context.anatomy(), one_of(context, squats ? kSquats : titles).motion, kNeck};
}

Vec3 between_shoulders(const Pose& pose) {
  const WorldPose world = forward_kinematics(pose);
  return (world.positions[kLeftShoulder] + world.positions[kRightShoulder]) / 2;
}

/// Whether the palms have closed so far from a load's middle that it would turn over between them.
bool by_its_edge(const Context& context, const Load& load) {
  constexpr float kFarthestOff = 0.09F;  // Metres.
  const Vec3 palms = (palm_of(context.anatomy(), context.body().world, kLeftWrist) +
                      palm_of(context.anatomy(), context.body().world, kRightWrist)) /
                     2;
  const float off = (on_floor(palms) - footprint(load.prop()).centre).dot(facing(load.heading));
  return std::abs(off) > kFarthestOff;
}

void hang_arms(Pose& pose, float weight) {
  static const Pose easy = standing_pose();
  for (int joint = 0; joint < kJointCount; ++joint) {
    if (part_of_joint(joint) >= kLeftArmPart)
      pose.rotations[joint] = pose.rotations[joint].slerp(weight, easy.rotations[joint]);
  }
}

/// How far a load must be moved out so as not to be set down on a foot.
Vec3 past_toes(const Pose& pose, const Vec3& centre, const Load& load) {
  constexpr float kToeRoom = 0.19F;  // Metres from the ankle.
  constexpr float kMostShift = 0.09F;
  const WorldPose world = forward_kinematics(pose);
  float most = 0;
  for (const Joint ankle : kBothAnkles) {
    const Vec3 from = world.positions[ankle] - centre;
    if (-from.y() < load.height() / 2 + kSoleDepth)
      most = std::max(most, on_floor(from).dot(facing(load.heading)) + load.depth() / 2 + kToeRoom);
  }
  return at_height(std::min(most, kMostShift) * facing(load.heading), 0);
}

/// How far a load must be moved out for the knees not to tip it.
Vec3 past_knees(const Pose& pose, const Vec3& centre, const Load& load) {
  constexpr float kKneecap = 0.09F;    // Metres.
  constexpr float kStackRoom = 0.05F;  // More for a stack, which a touch brings down.
  constexpr float kFading = 0.25F;     // Metres above the knee.
  const WorldPose world = forward_kinematics(pose);
  float most = 0;
  for (const Joint knee : {kLeftKnee, kRightKnee}) {
    const Vec3 from = world.positions[knee] - centre;
    const float level = smoothstep(1 + (from.y() + load.height() / 2 + kKneecap) / kFading);
    most = std::max(most, level * (on_floor(from).dot(facing(load.heading)) + load.depth() / 2 + kKneecap +
                                   (load.stacked() ? kStackRoom : 0)));
  }
  return at_height(most * facing(load.heading), 0);
}

}  // namespace

Lift::Lift(Context& context, Load& load, Way way, const Vec3& rest, int choice, bool timed)
    : context_(context),
      load_(load),
      way_(way),
      rest_(rest),
      timed_(timed),
      dip_(dip_for(context, load, way, rest.y() - context.actor.level(), choice)) {}

float Lift::depth_from(const Spot& spot) const {
  constexpr float kArmsOut = 0.47F;  // Metres from the shoulders to the wrists.
  Grip grip = load_.grip_at(rest_, 0);
  grip.heading = spot.heading.value_or(0);
  const Vec3 wrists =
      (grip.wrist_position(context_.anatomy(), kLeftWrist) + grip.wrist_position(context_.anatomy(), kRightWrist)) / 2;
  const Transform stance{at_height(spot.point, context_.actor.level()), yaw(grip.heading)};
  return dip_.depth_for(kLeftShoulder, kRightShoulder, stance.to_local(wrists), kArmsOut);
}

Clash Lift::clash_at(const Spot& spot) const {
  Grip grip = load_.grip_at(rest_, 0);
  grip.heading = spot.heading.value_or(0);
  Pose pose = moved(dip_.bottom(depth_from(spot)), grip.heading, at_height(spot.point, context_.actor.level()));
  take_grip(context_.anatomy(), pose, grip, 1);
  return clash_of(context_, pose, load_.stack());
}

Dip::Times Lift::times_for(float depth, float stepping, float tempo) const {
  constexpr float kAfterSteps = 0.35F;  // Seconds, at least, from the feet being down to the hands being there.
  constexpr float kEmptyHanded = 0.9F;  // Seconds for a whole dip, one way.
  constexpr float kLoaded = 1.05F;
  constexpr float kShallowest = 0.45F;  // Of the action's own depth.
  constexpr float kDeepest = 1.1F;
  constexpr float kLabouring = 0.8F;  // The share by which the greatest burden slows it.
  constexpr float kGingerly = 1.6F;
  constexpr float kTakingHold = 0.25F;    // Seconds at the bottom,
  constexpr float kTakingWeight = 0.35F;  // and more for the greatest burden.
  constexpr float kLettingGo = 0.3F;      // Likewise.
  constexpr float kEasingOff = 0.15F;
  const float burden = load_.burden();
  // A shallow dip takes less time, but not in proportion. A stack is handled gingerly.
  const float scale = std::sqrt(std::clamp(depth, kShallowest, kDeepest));
  const float effort = (1 + kLabouring * burden) * (load_.stacked() ? kGingerly : 1);
  const bool up = way_ == Way::Up;
  const float descent = scale * (up ? std::clamp(dip_.descent(), kEmptyHanded, kLoaded) : effort * kLoaded) / tempo;
  const float ascent = scale * (up ? effort * kLoaded : std::min(dip_.ascent(), kEmptyHanded)) / tempo;
  const float stay =
      (up ? kTakingHold + kTakingWeight * burden : kLettingGo + kEasingOff * burden) / std::min(tempo, 1.F);
  const float down =
      std::max(descent, stepping + (up ? 1 : effort) * (kAfterSteps + kAfterSteps * smoothstep(2 * depth - 1)) / tempo);
  return {down - descent, down, down + stay, down + stay + ascent};
}

float Lift::lead() const {
  constexpr float kUsualSteps = 0.2F;  // Seconds.
  constexpr float kUsualGap = 0.3F;    // Metres from the load.
  const float depth =
      depth_from({on_floor(rest_) - (load_.depth() / 2 + kUsualGap) * facing(load_.heading), load_.heading});
  return times_for(depth, kUsualSteps, tempo_for(context_, 0, false)).down + kPressing - kUsualSteps;
}

/// Empty hands go with the shoulders, and keep behind an edge until they are above it.
Lift::Hold Lift::empty_hold(const Pose& pose, const Pose& bottom, float extent, float seconds_off) const {
  constexpr float kDrawnBack = 0.22F;    // Metres.
  constexpr float kReadyForEdge = 0.4F;  // Shares of the way down by which the hands are out.
  constexpr float kReady = 0.7F;
  // Hands that rose straight up would catch the next box of a stack.
  const bool drawn_back = rest_.y() - context_.actor.level() > kOverFurniture || (load_.stacked() && way_ == Way::Down);
  Hold hold{rest_, load_.heading, 2 * opening * smoothstep(seconds_off / kClosing)};
  const float away = 1 - extent;
  hold.centre += smoothstep(3 * away) * (between_shoulders(pose) - between_shoulders(bottom));
  if (drawn_back) hold.centre -= at_height(kDrawnBack * smoothstep(away) * facing(load_.heading), 0);
  hold.weight = smoothstep(extent / (drawn_back ? kReadyForEdge : kReady));
  return hold;
}

/// The load rises as the shoulders do, and is past the knees or the edge before it moves across.
Lift::Hold Lift::loaded_hold(const Grip& carried, float extent) const {
  constexpr float kAcrossFrom = 0.85F;  // Of the way down.
  const float across = smoothstep((kAcrossFrom - extent) / kAcrossFrom);
  return {at_height(on_floor(rest_) + across * on_floor(carried.centre - rest_),
                    std::lerp(carried.centre.y(), rest_.y(), extent)),
          load_.heading + across * wrapped(carried.heading - load_.heading), 0, 1, smoothstep(1 - 3 * extent)};
}

Motion Lift::warped(const Motion& steps, const Dip::Times& times, float depth, std::vector<Hold>& holds) const {
  constexpr float kLever = 0.2F;  // Metres from the feet to the load, which the hips go back to balance.
  const bool up = way_ == Way::Up;
  const float counterpoise = kLever * load_.mass() / (load_.mass() + context_.anatomy().mass());
  Motion motion{kPlanFps, {}};
  for (int frame = 0; static_cast<float>(frame) <= times.end * kPlanFps + 1; ++frame) {
    const float time = static_cast<float>(frame) / kPlanFps;
    const float borne = smoothstep((up ? time - times.down : times.back - time) / (2 * kClosing));
    motion.poses.push_back(moved(dip_.at(time, times, depth), 0, {0, 0, -counterpoise * borne}));
  }
  motion = set_on_feet(std::move(motion), steps, load_.heading, context_.actor.level());
  const Pose bottom = sample(motion, up ? times.down : times.back);
  const Grip risen = load_.carried_by(motion.poses.back());
  for (int frame = 0; frame < motion.frames(); ++frame) {
    const float time = static_cast<float>(frame) / kPlanFps;
    const float extent = dip_.extent(time, times);
    Pose& pose = motion.poses[frame];
    const float off = up ? times.down + kPressing / 2 - time : time - times.down - kPressing;
    if (off > 0) {
      hang_arms(pose, smoothstep(static_cast<float>(frame) / kPlanFps / kClosing) * (1 - extent));
      holds.push_back(empty_hold(pose, bottom, extent, off));
    } else {
      holds.push_back(loaded_hold(up ? risen : load_.carried_by(sample(steps, time)), extent));
      holds.back().centre += smoothstep(6 * (1 - extent)) * past_knees(pose, holds.back().centre, load_);
    }
    const Hold& hold = holds.back();
    Grip grip = load_.grip_at(hold.centre, hold.opening);
    grip.heading = hold.heading;
    brace(pose, hold.burden * load_.burden());
    take_grip(context_.anatomy(), pose, grip, hold.weight);
  }
  return motion;
}

Routine Lift::perform(Motion steps, Vec3 rest, bool flowing) {
  constexpr float kSteppedAway = 0.15F;   // Metres.
  constexpr float kNearlyUp = 0.15F;      // Of a whole dip.
  constexpr float kShallowest = 0.6F;     // Likewise: a shallower one is timed as this.
  constexpr float kLetGoAfter = 1.5F;     // Times kPressing from the load being down until the squeeze is gone.
  constexpr float kAimEvery = 0.22F;      // Seconds.
  constexpr float kLeastSqueeze = 0.01F;  // Newtons.
  const bool up = way_ == Way::Up;
  rest_ = rest + (up ? Vec3::Zero() : past_toes(steps.poses.back(), rest, load_));
  const Vec2 feet = between_feet(steps.poses.back());
  const float depth = depth_from({feet, load_.heading});
  const auto stepping = static_cast<float>(steps.seconds());
  const float tempo = tempo_for(context_, times_for(depth, stepping, 1).down + kPressing, timed_);
  const Dip::Times times = times_for(depth, stepping, tempo);
  std::vector<Hold> holds;

  Playing playing;
  playing.prompt = up ? "pick up a box" : "put the box down";
  playing.motion = warped(steps, times, depth, holds);
  playing.ramp = 3.F;
  playing.arms_busy = true;
  playing.each_frame = [&, aimed = 0.F](float frame) mutable {
    const float time = frame / kPlanFps;
    const float gripped =
        up ? (time - times.down) / kPressing : (times.down + kLetGoAfter * kPressing - time) / kPressing;
    context_.intent.squeeze = load_.squeeze() * smoothstep(gripped);
    // The feet say where the body is, wherever they have come down.
    context_.intent.targets.clear();
    if (gripped > 1) load_.keep_level();
    if (timed_ && time >= times.down + kPressing) context_.mark();
    // The hands are aimed afresh as they close in, and the tracker is kept from balancing with them.
    if (time < times.down && time > std::max(aimed + kAimEvery, times.down - 3 * kAimEvery)) {
      aimed = time;
      context_.replan = true;
    }
    if (time < times.back + kClosing) context_.intent.squeeze = std::max(context_.intent.squeeze, kLeastSqueeze);
    const auto goal = [&](float ahead) {
      const float at = std::min(frame + ahead * kPlanFps, static_cast<float>(holds.size() - 1));
      const Hold& one = holds[static_cast<std::size_t>(at)];
      const Hold& next = holds[static_cast<std::size_t>(std::ceil(at))];
      const float share = at - std::floor(at);
      Grip grip =
          load_.grip_at(one.centre + share * (next.centre - one.centre), std::lerp(one.opening, next.opening, share));
      grip.heading = one.heading;
      return GraspGoal{grip, smoothstep(2 * one.weight - 1)};
    };
    context_.ask(warps::Grasp{Schedule<GraspGoal>(goal)});
    // One who has had to step away would get the load by its edge, and tip it.
    if (up && time > stepping + kClosing && time < times.down - kPressing &&
        (between_feet(context_.body().pose) - feet).norm() > kSteppedAway)
      throw Dropped{};
    if (up && gripped > 1 && time < times.back && by_its_edge(context_, load_)) throw Dropped{};
    if (up ? time > times.back + kClosing : time < times.down) load_.check_hold();
    return !(flowing && time > times.back + kClosing && (!up || held_prop(context_) == &load_.prop()) &&
             dip_.extent(time, times) * std::max(depth, kShallowest) < kNearlyUp);
  };
  co_await play(context_, playing);
}

}  // namespace understudy

#include "core/tasks/loads/kick.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/motion/ik.h"
#include "core/tasks/acts/tryout.h"
#include "core/tasks/blows/blow.h"
#include "core/tasks/loads/send.h"
#include "core/tasks/walking/go.h"

namespace understudy {
namespace {

constexpr std::array kPlaceKicks = {"step in and kick with the right foot"};
constexpr std::array kRunningKicks = {"run up and strike a ball, right-footed"};

constexpr float kRunningOn = 3;  // Frames after the impact.
constexpr float kRunnersWire = 0.25F;
constexpr float kWideOfIt = 0.16F;       // Metres.
constexpr float kPlacingSlack = 0.07F;   // Metres by which the foot that is stepped in from may be off.
constexpr float kSteppingIn = 0.6F;      // m/s, at most, as it comes down.
constexpr float kChoosingWay = 3.2F;     // Metres from the ball at which a runner chooses a foot,
constexpr float kChoosingSlack = 0.25F;  // if the other would come down this near to its place.
constexpr float kPassingBy = 0.12F;      // Metres.
constexpr float kFallingShort = 0.15F;   // Metres by which a runner's last stride is shorter than its plan.
constexpr float kRunnersStride = 0.35F;  // Seconds.
constexpr float kStrideSlack = 0.36F;    // Metres.

constexpr float kStraightKick = 5;  // Frames on each side of the impact.
constexpr float kSighting = 7;      // Frames before it at which the last plan is made.

/// The line along which a foot goes through a ball.
struct KickLine {
  Joint ankle = kRightAnkle;
  Vec3 impact = Vec3::Zero();  ///< Of the ankle. World space.
  float heading = 0;
};

/// About the impact, which was `since` frames before the plan's first, the foot goes flat and straight along the line.
void straighten(Motion& plan, const KickLine& line, float since) {
  constexpr float kShortOfIt = 0.15F;  // Metres.
  constexpr float kFullEarly = 1.6F;   // Over 1, so that the weight is whole for some frames about the impact.
  const Vec3 left = yaw(line.heading) * Vec3::UnitX();
  for (int frame = 0; frame < plan.frames(); ++frame) {
    Pose& pose = plan.poses[frame];
    const float after = since + static_cast<float>(frame) * kPlanFps / plan.fps;
    const float weight = smoothstep(kFullEarly - kFullEarly * std::abs(after + 1) / kStraightKick);
    const WorldPose world = forward_kinematics(pose);
    const Vec3 off = line.impact - world.positions[line.ankle];
    // A foot that has farther to go than it should stays low until it is there.
    const float low = after > -1 ? smoothstep(1 + on_floor(off).dot(facing(line.heading)) / kShortOfIt) *
                                       smoothstep((kSighting - after) / 3)
                                 : 0;
    solve_limb(pose, line.ankle,
               world.positions[line.ankle] + std::max(weight, low) * left.dot(off) * left +
                   low * std::min(0.F, off.y()) * Vec3::UnitY());
    set_world_rotation(pose, line.ankle, world.rotations[line.ankle].slerp(weight, yaw(line.heading)));
  }
}

/// How badly a plan kicks a prop along a heading: radians off it, and more for a feeble kick or a lost balance.
float miskick_of(const Context& context, const Motion& plan, const std::string& name, float heading) {
  constexpr int kWatched = 20;      // Frames.
  constexpr float kWellOff = 0.8F;  // Metres that it should have gone by then.
  constexpr float kSteady = 0.6F;   // Of straying.
  Tryout tryout(context, plan);
  for (int frame = 0; frame < kWatched; ++frame) tryout.step();
  const Vec2 gone = footprint(tryout.prop(name)).centre - footprint(context.prop(name)).centre;
  const float off = gone.norm() > kWellOff / 8 ? std::abs(wrapped(heading_of(gone) - heading)) : kPi;
  return off + std::max(0.F, 1 - gone.norm() / kWellOff) / 2 + std::max(0.F, tryout.worst_straying() - kSteady);
}

/// A centimetre across a ball turns its flight by several degrees, so lines beside the given one are tried too.
void take_aim(const Context& context, Motion& plan, const KickLine& line, float since, const std::string& name) {
  constexpr float kTrueEnough = radians(4);
  constexpr std::array kShifts = {0.F, 0.02F, -0.02F, 0.045F, -0.045F, 0.075F, -0.075F, 0.11F, -0.11F};  // Metres.
  const Motion own = plan;
  float least = std::numeric_limits<float>::max();
  for (const float shift : kShifts) {
    Motion tried = own;
    straighten(tried, {line.ankle, line.impact + shift * (yaw(line.heading) * Vec3::UnitX()), line.heading}, since);
    const float miskick = miskick_of(context, tried, name, line.heading);
    if (miskick < least) std::tie(least, plan) = std::pair(miskick, std::move(tried));
    if (least < kTrueEnough) break;
  }
}

}  // namespace

/// The foot goes through the ball along a line.
struct warps::KickStroke {
  const Context* context;
  std::string missile;
  KickLine line;
  float since;  ///< Frames from the impact to the plan's first.
  bool sights;  ///< Lines beside it are simulated too, and the truest is kept.
};

void warps::apply(const KickStroke& stroke, Warper& warper) {
  stroke.sights ? take_aim(*stroke.context, warper.plan(), stroke.line, stroke.since, stroke.missile)
                : straighten(warper.plan(), stroke.line, stroke.since);
}

namespace {

/// Plays a kick from the last steps.
Routine swing_through(Context& context, const std::string& missile, const Blow& blow, Motion steps, KickLine line,
                      bool running) {
  const float tempo = tempo_for(context, blow.lead(), true, static_cast<float>(steps.seconds()));
  const Blow::Aimed aimed = blow.aimed(steps, line.impact, line.heading, context.actor.level(), tempo);
  Playing playing;
  playing.prompt = "kick a ball";
  playing.motion = aimed.motion;
  playing.ramp = 2;
  bool sighted = false;
  playing.each_frame = [&](float frame) {
    const float since = frame - static_cast<float>(aimed.impact);
    if (since > -2 * kStraightKick) context.intent.targets.clear();
    if (running && context.trial_policy != nullptr) context.intent.wire = kRunnersWire;
    const bool sights = since > -kSighting && !std::exchange(sighted, true);
    context.replan = context.replan || sights;
    if (sighted && since < kStraightKick) context.intent.commitment = 1;
    if (since >= 0) context.mark();
    context.ask(warps::shared(warps::KickStroke{&context, missile, line, since, sights}));
    // A runner's next steps are the planner's, as the action stops shorter than the body can.
    return !running || since < kRunningOn;
  };
  co_await play(context, playing);
}

/// One approach and kick. A runner goes through with it, on whichever of `ankles` the stride brings to the ball.
Routine kick_once(Context& context, const deeds::Kick& order, std::vector<Joint> ankles, bool running, Vec2& lay) {
  constexpr float kToes = 0.145F;         // Metres ahead of the ankle.
  constexpr float kAnkleHeight = 0.16F;   // Metres.
  constexpr float kRunUp = 2.2F;          // Metres.
  constexpr float kRunningIn = 1.6F;      // m/s.
  constexpr float kExact = 0.07F;         // Metres.
  constexpr float kChoosingAhead = 1.4F;  // Seconds.
  constexpr float kMostAskew = 0.3F;      // Radians.
  const Source source = one_of(context, running ? kRunningKicks : kPlaceKicks);
  std::vector<Blow> blows;
  for (const Joint ankle : ankles) {
    std::optional<Blow> blow =
        Blow::of(context.anatomy(), source.motion, ankle, running ? Blow::Sort::Sweep : Blow::Sort::StepAndSweep);
    if (!blow) throw TaskFailed("the planner has not learned to " + source.title);
    blows.push_back(std::move(*blow));
  }
  const auto centre = [&] { return footprint(context.prop(order.missile)).centre; };
  const Footprint outline = footprint(context.prop(order.missile));
  float onward = heading_of(Vec2(centre() - context.place()));
  const auto line = [&] {
    const auto mark = mark_of(context, order.target);
    // The line is settled before the place to kick from, which is beside it, or the actor would circle the ball.
    if (const Vec2 way = centre() - context.place(); way.norm() > (running ? kRunUp / 2 : kRunUp))
      onward = heading_of(way);
    return mark ? heading_of(Vec2(on_floor(*mark) - centre())) : onward;
  };
  const auto point = [&]() -> Vec2 {
    return centre() - (outline.rounding + outline.half.maxCoeff() + kToes) * facing(line());
  };
  // The body steps in less far to the side than the action does, and the standing foot would be in the other's way.
  const auto wide = [&]() -> Vec2 {
    return point() + (ankles.front() == kLeftAnkle ? -1.F : 1.F) * kWideOfIt * facing(line() + kPi / 2);
  };

  Walk walk;
  walk.tolerance = kExact;
  walk.minded = running ? "" : order.missile;
  walk.lead = blows.front().lead();
  const Blow* blow = &blows.front();
  float aside = 0;  // Metres to the left of the ball, at which a runner passes it.
  walk.destination = [&] {
    context.marker = mark_of(context, order.target);
    return running ? Spot{point() + aside * facing(line() + kPi / 2), line()} : blow->spot(wide(), line());
  };
  Motion steps;
  if (running) {
    walk.exit_speed = kRunningIn;
    if (mark_of(context, order.target)) walk.via = {centre() - kRunUp * facing(line())};
    const auto stride_into = [&](const Blow& one, float seconds, float slack) {
      Footholds holds = one.footholds(point() + kFallingShort * facing(line()), line());
      holds.fastest = kMostPace;
      holds.slack = holds.stray = slack;
      holds.seconds = seconds;
      return last_steps(context, holds);
    };
    walk.over = [&] {
      const float left = (point() - context.place()).norm();
      // The foot is chosen some strides off, in time to pass the ball on the other's side.
      for (const Blow& one : blows) {
        if (aside != 0 || left > kChoosingWay || !stride_into(one, kChoosingAhead, kChoosingSlack)) continue;
        blow = &one;
        aside = (one.limb() == kLeftAnkle ? -1.F : 1.F) * kPassingBy;
      }
      if (left > kRunUp) return false;
      std::optional<Motion> found = stride_into(*blow, kRunnersStride, kStrideSlack);
      for (const Blow& one : blows) {
        if (found || left > kRunUp / 2) continue;
        blow = &one;
        found = stride_into(one, kRunnersStride, kStrideSlack);
      }
      if (found) steps = std::move(*found);
      return found || left < kRunUp / 4;
    };
    co_await walk_to(context, walk);
  } else {
    const std::function<Footholds()> footholds = [&] {
      Footholds holds = blow->footholds(wide(), line());
      holds.slack = kPlacingSlack;
      holds.fastest = kSteppingIn;
      holds.askew = kMostAskew;
      return holds;
    };
    co_await walk_up(context, walk, footholds, steps);
  }
  lay = centre();
  if (steps.poses.empty()) co_return;
  const KickLine through{blow->limb(), at_height(point(), context.actor.level() + kAnkleHeight), line()};
  co_await swing_through(context, order.missile, *blow, steps, through, running);
}

}  // namespace

Routine kick_at(Context& context, const Step& step, const deeds::Kick& order) {
  constexpr int kTries = 3;
  constexpr float kRunning = 1.9F;     // m/s.
  constexpr float kRoomToRun = 1.2F;   // Metres.
  constexpr float kPulledUp = 0.6F;    // m/s.
  constexpr float kRunningOut = 0.5F;  // Seconds.
  constexpr float kOffGround = 0.1F;   // Metres.
  constexpr float kUnmoved = 0.15F;    // Metres.
  // Whoever fell after the kick does not chase the ball for another.
  if (context.moment) co_return;
  check_missile(context, Verb::Kick, order.missile);
  const bool left = order.foot == kLeftFoot || order.foot == kLeftAnkle;
  std::vector<Joint> ankles = {left ? kLeftAnkle : kRightAnkle};
  if (!order.foot) ankles.push_back(kLeftAnkle);
  for (int attempt = 0; attempt < kTries; ++attempt) {
    const Footprint outline = footprint(context.prop(order.missile));
    if (outline.bottom > context.actor.level() + kOffGround)
      throw TaskFailed(in_quotes(order.missile) + " is not on the ground");
    const bool running = attempt == 0 && (outline.centre - context.place()).norm() > kRoomToRun &&
                         step.pace.value_or(gait_for(context)->pace()) > kRunning;
    Vec2 lay = outline.centre;
    co_await kick_once(context, order, ankles, running, lay);
    // A runner is through the kick before the ball has got anywhere, and has yet to pull up.
    for (const double began = context.now; running && context.speed() > kPulledUp && context.since(began) < 2;
         co_await kNextFrame) {
      context.intend(context.since(began) < kRunningOut ? kWalkPrompt : kStandPrompt);
      if (context.trial_policy != nullptr) context.intent.wire = kRunnersWire;
    }
    if ((footprint(context.prop(order.missile)).centre - lay).norm() < kUnmoved) {
      context.moment.reset();
      continue;
    }
    co_await watch_it_go(context, step, order.missile, order.target);
    co_return;
  }
  throw TaskFailed("the actor kept missing " + in_quotes(order.missile));
}

}  // namespace understudy

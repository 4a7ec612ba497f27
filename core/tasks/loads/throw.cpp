#include "core/tasks/loads/throw.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/physics/anatomy.h"
#include "core/tasks/dip.h"
#include "core/tasks/items/fling.h"
#include "core/tasks/loads/carry.h"
#include "core/tasks/loads/send.h"
#include "core/tasks/planted.h"
#include "core/tasks/walking/go.h"

namespace understudy {
namespace {

constexpr std::array kHeaves = {"squat to lift a box", "squat to lift a box chest high"};

/// Sinks with the load, drives it up and forward as the legs straighten, and lets go at the speed that carries it to
/// the mark. The body is a learned lift's, and the hands go as the flight needs.
Routine toss(Context& context, Load& load, Vec3 mark, Motion steps) {
  constexpr float kElevation = radians(48);
  constexpr float kStroke = 0.42F;         // Metres.
  constexpr float kDrawingBack = 0.8F;     // Seconds.
  constexpr float kLegsFirst = 0.15F;      // Seconds.
  constexpr float kDrawnHeight = 0.92F;    // Metres.
  constexpr float kSinking = 0.3F;         // Of a whole squat.
  constexpr float kGive = 1.15F;           // The hands fall short of their plan's speed.
  constexpr float kFastest = 6;            // m/s.
  constexpr float kFollowThrough = 0.06F;  // Seconds in which the hands lose most of their speed.
  constexpr float kBeforeFeet = 0.18F;     // Metres to the near side of the load.
  constexpr float kLeastDrop = 0.2F;       // Metres.
  constexpr float kSlowest = 2.F;          // m/s.
  constexpr float kCarriedOn = 0.6F;       // Of the speed, just after the release.
  constexpr float kPoised = 0.1F;          // Seconds for which it is held back.
  constexpr float kParting = 0.25F;        // Metres by which the hands part,
  constexpr float kPartingIn = 0.12F;      // and in how many seconds.
  constexpr float kRecovering = 0.9F;      // Seconds after the release,
  constexpr float kLowering = 0.7F;        // of which the arms come down in these.
  constexpr float kCommitted = 0.3F;       // Seconds after the release.
  constexpr float kFirmer = 1.2F;          // Times the squeeze of carrying.
  load.heading = heading_of(Vec2(on_floor(mark) - context.place()));
  const Vec3 held = load.carried_by(steps.poses.back()).centre;
  const Vec3 line = at_height(std::cos(kElevation) * facing(load.heading), std::sin(kElevation));
  const Vec2 feet = between_feet(steps.poses.back());
  const Vec3 drawn =
      at_height(feet + (kBeforeFeet + load.depth() / 2) * facing(load.heading), context.actor.level() + kDrawnHeight);
  const Vec3 gap = mark - (drawn + kStroke * line);
  const float range = on_floor(gap).norm();
  const float drop = std::max(kLeastDrop, range * std::tan(kElevation) - gap.y());
  const float speed =
      std::clamp(kGive * range / std::cos(kElevation) * std::sqrt(kGravity / (2 * drop)), kSlowest, kFastest);
  const float driving = 2 * kStroke / speed;
  const float release = kDrawingBack + driving;
  const auto path = [=, &load](float t) {
    const float share = std::clamp((t - kDrawingBack) / driving, 0.F, 1.F);
    const float after = std::max(0.F, t - release);
    const float along =
        kStroke * share * share + kCarriedOn * speed * kFollowThrough * (1 - std::exp(-after / kFollowThrough));
    const Vec3 centre = held + smoothstep(t / (kDrawingBack - kPoised)) * (drawn - held) + along * line;
    return GraspGoal{load.grip_at(centre, kParting * smoothstep((t - release) / kPartingIn)),
                     smoothstep((kRecovering - after) / kLowering)};
  };
  const Dip dip(context.anatomy(), one_of(context, kHeaves).motion, kNeck);
  const Dip::Times times{0, kDrawingBack - kLegsFirst, kDrawingBack - kLegsFirst, release + kLegsFirst};
  Playing playing;
  playing.prompt = "throw";
  playing.motion.fps = kPlanFps;
  for (int frame = 0; static_cast<float>(frame) < (release + kRecovering) * kPlanFps; ++frame)
    playing.motion.poses.push_back(dip.at(static_cast<float>(frame) / kPlanFps, times, kSinking));
  playing.motion = set_on_feet(std::move(playing.motion), steps, load.heading, context.actor.level());
  playing.ramp = 3;
  playing.arms_busy = true;
  playing.each_frame = [&](float frame) {
    const float elapsed = frame / kPlanFps;
    context.intent.targets.clear();
    context.intent.commitment = elapsed > kDrawingBack - kLegsFirst && elapsed < release + kCommitted ? 1 : 0;
    context.intent.squeeze = elapsed < release - 0.01F ? kFirmer * load.squeeze() : 0;
    if (elapsed >= release) context.mark();
    context.ask(warps::Resample{});
    context.ask(warps::Grasp{Schedule<GraspGoal>([&](float ahead) { return path(elapsed + ahead); })});
    return true;
  };
  co_await play(context, playing);
}

}  // namespace

Routine throw_at(Context& context, const Step& step, const deeds::Throw& order) {
  constexpr float kRange = 2.4F;  // Metres.
  constexpr int kTries = 3;
  constexpr float kNearEnough = 0.2F;    // Metres.
  constexpr float kArmsRoom = 0.5F;      // Metres.
  constexpr float kHalfStance = 0.11F;   // Metres.
  constexpr float kFeetOff = 0.35F;      // Metres.
  constexpr float kMostAskew = 0.25F;    // Radians.
  constexpr float kNearlyStill = 0.35F;  // m/s.
  check_missile(context, Verb::Throw, order.missile);
  if (context.prop(order.missile).prop.type == PropType::Item) {
    co_await fling_item(context, order.missile, mark_of(context, order.target));
    co_return co_await watch_it_go(context, step, order.missile, order.target);
  }
  for (int attempt = 0; attempt < kTries; ++attempt) {
    co_await pick_up(context, order.missile);
    const Vec3 mark =
        mark_of(context, order.target)
            .value_or(at_height(context.place() + kRange * facing(context.heading()), context.actor.level()));
    context.marker = mark;
    Vec2 stand = context.place();
    if ((stand - on_floor(mark)).norm() > kRange + kNearEnough) {
      const Footprint reach{on_floor(mark), Vec2::UnitX(), Vec2::Zero(), kRange - kArmsRoom};
      stand = open_ground(obstacles_except(context, {}), reach, heading_of(Vec2(stand - on_floor(mark))), kArmsRoom)
                  .value_or(stand);
    }
    Walk walk;
    walk.fastest = Load(context, order.missile).top_pace();
    walk.tolerance = kNearEnough;
    walk.lead = 1;
    walk.destination = [&] { return Spot{stand, heading_of(Vec2(on_floor(mark) - context.place()))}; };
    const std::function<Footholds()> footholds = [&] {
      Footholds holds = footholds_at(walk.destination(), kHalfStance);
      holds.slack = holds.stray = kFeetOff;
      holds.askew = kMostAskew;
      holds.fastest = kNearlyStill;
      return holds;
    };
    Motion steps;
    co_await holding_on(context, walk_up(context, walk, footholds, steps));
    if (held_prop(context) != &context.prop(order.missile)) continue;
    Load load(context, order.missile);
    co_await toss(context, load, mark, steps);
    co_await watch_it_go(context, step, order.missile, order.target);
    co_return;
  }
  throw TaskFailed("the actor could not keep hold of " + in_quotes(order.missile));
}

}  // namespace understudy

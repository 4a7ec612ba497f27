#include "core/tasks/send.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/motion/ik.h"
#include "core/physics/anatomy.h"
#include "core/scene/step_form.h"
#include "core/tasks/attention.h"
#include "core/tasks/carry.h"
#include "core/tasks/go.h"
#include "core/tasks/overlay.h"
#include "core/tasks/posture.h"

namespace understudy {
namespace {

constexpr float kHeaviestMissile = 6;  // Kilograms.

void check_missile(const Context& context, const Step& step) {
  const Prop& prop = context.prop(step.prop).prop;
  if (!suits(step.verb, prop)) throw TaskFailed(in_quotes(step.prop) + " is not a ball or a box");
  if (prop.mass > kHeaviestMissile)
    throw TaskFailed(in_quotes(step.prop) + " is too heavy to " + std::string(verb_name(step.verb)));
  if (!context.actor.physical()) throw TaskFailed(in_quotes(step.prop) + " cannot be moved without physics");
}

std::optional<Vec3> mark_of(const Context& context, const Step& step) {
  return step.other.empty() ? step.to : middle_of(context.prop(step.other));
}

/// Stands and watches it go, until it has come as near to its mark as it will.
Routine watch_it_go(Context& context, const Step& step) {
  constexpr float kLeast = 1;  // Seconds.
  constexpr float kLongest = 5;
  constexpr float kHit = 0.5F;  // Metres.
  const auto miss = [&] {
    const Vec2 at = footprint(context.prop(step.prop)).centre;
    if (!step.other.empty()) return footprint(context.prop(step.other)).distance(at);
    return step.to ? (on_floor(*step.to) - at).norm() : 0;
  };
  float least = miss();
  double gained = context.now;
  Routine resting = rest(context, std::nullopt);
  for (const double began = context.now;
       context.since(began) < kLeast || (context.since(gained) < 0.4F && context.since(began) < kLongest);
       co_await kNextFrame) {
    if (miss() < least - 0.01F) {
      least = miss();
      gained = context.now;
    }
    resting.advance();
    add_gaze(context, middle_of(context.prop(step.prop)), context.since(began));
  }
  if (least > kHit)
    context.notices.push_back(describe(step) + ": it missed by " + std::to_string(std::lround(100 * least)) + " cm");
}

/// The ankle's way through a kick, along the ground's line from behind the ball.
struct KickPath {
  static constexpr float kDrawn = 0.75F;  ///< Seconds until the foot is drawn back.
  static constexpr float kSwing = 0.36F;  ///< Seconds from there to the end of the follow-through.

  Vec3 impact;  ///< The ankle, as the toes meet the ball.
  float heading = 0;

  [[nodiscard]] Vec3 at(float seconds) const {
    const float along = std::lerp(-0.42F, 0.3F, smoothstep((seconds - kDrawn) / kSwing));
    const float low = along + 0.1F;  // The foot is lowest under the hip.
    return impact + at_height(along * facing(heading), 0.9F * (low * low - 0.01F));
  }
  [[nodiscard]] static float weight(float seconds) {
    return smoothstep((seconds - kDrawn + 0.35F) / 0.35F) * smoothstep((kDrawn + kSwing + 0.3F - seconds) / 0.3F);
  }
};

Routine swing_leg(Context& context, Joint ankle, KickPath path, std::string prompt) {
  constexpr float kWhole = KickPath::kDrawn + KickPath::kSwing + 0.45F;  // Seconds.
  const Spot stance{context.place(), path.heading};
  context.replan = true;
  for (const double began = context.now; context.since(began) < kWhole; co_await kNextFrame) {
    context.intend(prompt);
    context.intent.commitment = kWhole;
    for (const float seconds : {KickPath::kDrawn, KickPath::kDrawn + KickPath::kSwing})
      context.aim(ankle, seconds, path.at(seconds));
    context.aim_over(KickPath::kDrawn + KickPath::kSwing, stance.point, stance.heading);
    context.aim_over(kPlanSeconds, stance.point, stance.heading);
    add_shape(context, [=, elapsed = context.since(began)](Pose& pose, float ahead) {
      const float weight = KickPath::weight(elapsed + ahead);
      const WorldPose world = forward_kinematics(pose);
      solve_limb(pose, ankle, world.positions[ankle] + weight * (path.at(elapsed + ahead) - world.positions[ankle]));
      set_world_rotation(pose, ankle, world.rotations[ankle].slerp(weight, yaw(path.heading)));
    });
  }
  context.replan = true;
}

/// Draws the load down, drives it up and forward, and lets go at the speed that carries it to the mark.
Routine toss(Context& context, Load& load, Vec3 mark) {
  constexpr float kElevation = radians(48);
  constexpr float kStroke = 0.42F;         // Metres.
  constexpr float kWindUp = 0.8F;          // Seconds.
  constexpr float kGive = 1.15F;           // The hands fall short of their plan's speed.
  constexpr float kFastest = 6;            // m/s.
  constexpr float kFollowThrough = 0.06F;  // Seconds in which the hands lose most of their speed.
  load.heading = heading_of(Vec2(on_floor(mark) - context.place()));
  const Vec3 held = load.held_at();
  const Vec3 line = at_height(std::cos(kElevation) * facing(load.heading), std::sin(kElevation));
  const Vec3 drawn = at_height(on_floor(held) - 0.04F * facing(load.heading), context.actor.level() + 0.98F);
  const Vec3 gap = mark - (drawn + kStroke * line);
  const float range = on_floor(gap).norm();
  const float drop = std::max(0.2F, range * std::tan(kElevation) - gap.y());
  const float speed =
      std::clamp(kGive * range / std::cos(kElevation) * std::sqrt(kGravity / (2 * drop)), 2.F, kFastest);
  const float driving = 2 * kStroke / speed;
  const float release = kWindUp + driving;
  const GripPath path = [=, &load](float t) {
    const float share = std::clamp((t - kWindUp) / driving, 0.F, 1.F);
    const float after = std::max(0.F, t - release);
    const float along =
        kStroke * share * share + 0.6F * speed * kFollowThrough * (1 - std::exp(-after / kFollowThrough));
    const Vec3 centre = held + smoothstep(t / (kWindUp - 0.1F)) * (drawn - held) + along * line;
    return std::pair(load.grip_at(centre, 0.25F * smoothstep((t - release) / 0.12F)),
                     smoothstep((0.9F - after) / 0.7F));
  };
  context.replan = true;
  for (const double began = context.now; context.since(began) < release + 0.9F; co_await kNextFrame) {
    const float elapsed = context.since(began);
    context.intend(kStandPrompt);
    context.aim_over(kPlanSeconds, context.place(), load.heading);
    context.intent.commitment = elapsed < release + 0.3F ? kPlanSeconds - 0.3F : 0;
    context.intent.squeeze = elapsed < release - 0.01F ? 1.5F * load.squeeze() : 0;
    context.intent.shape = [&context, path, elapsed](Motion& plan) {
      plan = resampled(plan, kTakeFps);
      for (int frame = 0; frame < plan.frames(); ++frame) {
        const auto [grip, weight] = path(elapsed + static_cast<float>(frame) / plan.fps);
        take_grip(context.anatomy(), plan.poses[frame], grip, weight);
      }
    };
  }
}

}  // namespace

Routine kick_at(Context& context, const Step& step) {
  constexpr int kTries = 3;
  constexpr float kToes = 0.145F;  // Metres ahead of the ankle.
  constexpr float kBehind = 0.3F;  // Metres from the ball's near side back to the pelvis.
  check_missile(context, step);
  const bool left = step.with == kLeftFoot || step.with == kLeftAnkle;
  const std::string prompt =
      step.prompt.empty() ? std::string("kick a ball with the ") + (left ? "left" : "right") + " foot" : step.prompt;
  const auto centre = [&] { return footprint(context.prop(step.prop)).centre; };
  const Vec2 onward = facing(heading_of(Vec2(centre() - context.place())));
  const auto line = [&] {
    const auto mark = mark_of(context, step);
    return heading_of(mark ? Vec2(on_floor(*mark) - centre()) : onward);
  };
  for (int attempt = 0; attempt < kTries; ++attempt) {
    const Footprint outline = footprint(context.prop(step.prop));
    if (outline.bottom > context.actor.level() + 0.1F) throw TaskFailed(in_quotes(step.prop) + " is not on the ground");
    const float radius = outline.rounding + outline.half.maxCoeff();
    Walk walk;
    walk.tolerance = 0.07F;
    walk.minded = step.prop;
    walk.destination = [&] {
      context.marker = mark_of(context, step);
      return Spot{centre() - (radius + kBehind) * facing(line()) - (left ? 0.11F : -0.11F) * facing(line() + kPi / 2),
                  line()};
    };
    co_await walk_to(context, walk);
    co_await settle(context);
    const Vec2 before = centre();
    const KickPath path{at_height(before - (radius + kToes) * facing(line()), context.actor.level() + 0.15F), line()};
    co_await swing_leg(context, left ? kLeftAnkle : kRightAnkle, path, prompt);
    if ((centre() - before).norm() < 0.15F) continue;
    co_await watch_it_go(context, step);
    co_return;
  }
  throw TaskFailed("the actor kept missing " + in_quotes(step.prop));
}

Routine throw_at(Context& context, const Step& step) {
  constexpr float kRange = 2.4F;  // Metres.
  constexpr int kTries = 3;
  check_missile(context, step);
  for (int attempt = 0; attempt < kTries; ++attempt) {
    co_await pick_up(context, step.prop);
    const Vec3 mark =
        mark_of(context, step)
            .value_or(at_height(context.place() + kRange * facing(context.heading()), context.actor.level()));
    context.marker = mark;
    Vec2 stand = context.place();
    if ((stand - on_floor(mark)).norm() > kRange + 0.2F) {
      const Footprint reach{on_floor(mark), Vec2::UnitX(), Vec2::Zero(), kRange - 0.5F};
      stand = open_ground(obstacles_except(context, {}), reach, heading_of(Vec2(stand - on_floor(mark))), 0.5F)
                  .value_or(stand);
    }
    Walk walk;
    walk.fastest = 0.8F;
    walk.tolerance = 0.2F;
    walk.destination = [&] { return Spot{stand, heading_of(Vec2(on_floor(mark) - context.place()))}; };
    co_await holding_on(context, walk_to(context, walk));
    co_await holding_on(context, settle(context));
    if (held_prop(context) != &context.prop(step.prop)) continue;
    Load load(context, step.prop);
    co_await toss(context, load, mark);
    co_await watch_it_go(context, step);
    co_return;
  }
  throw TaskFailed("the actor could not keep hold of " + in_quotes(step.prop));
}

}  // namespace understudy

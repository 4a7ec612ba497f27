#include "core/tasks/walking/walker.h"

#include <algorithm>

#include "core/planner/finish.h"

namespace understudy {
namespace {

constexpr float kAcceleration = 1.3F;  // m/s^2.
constexpr float kDash = 2;             // Into a run.
constexpr float kBraking = 1.3F;
constexpr float kCornering = 2;     // Sideways.
constexpr float kQuickestTurn = 2;  // Radians a second.
constexpr float kCrawlTurning = 0.4F;
constexpr float kLegsMask = 0.75F;     // Which leaves the planner room to fit each step to the body.
constexpr float kLeastUpper = 0.6F;    // The example's share in the trunk and arms while the legs are the planner's.
constexpr float kSidlingPace = 0.45F;  // m/s.
constexpr float kLastStride = 0.4F;    // Metres in which the body may step any way, and not only as it faces.
constexpr float kQuickest = 1.35F;     // Times a gait's own cadence.
constexpr float kRunningPace = 2;      // m/s.

float toward(float value, float goal, float most) { return value + std::clamp(goal - value, -most, most); }

float acceleration_for(float pace) { return pace > 1.7F ? kDash : kAcceleration * std::clamp(pace, 0.4F, 1.F); }

float braking_for(float pace) { return kBraking * std::clamp(pace, 0.5F, 1.F); }

/// The speed that the way ahead allows one who faces `astray` radians off it, with `left` metres to go.
float open_pace(std::span<const Vec2> route, const RouteKeeper& keeper, float pace, float progress, float speed,
                float astray, float left) {
  const float room = keeper.room_at(progress);
  float allowed = pace;
  // With room to spare it walks round, and without it turns where it stands.
  const float widest = room > 0.6F && left > 1.5F ? 1.9F : 1.4F;
  const float ease = 1 - smoothstep((astray - 0.25F) / (widest - 0.25F));
  allowed *= speed > 0.5F && room > 0.45F && left > 1.5F ? std::max(ease, std::min(1.F, 0.75F / pace)) : ease;
  const float ahead = progress + speed * speed / (2 * braking_for(pace));
  const Vec2 corner = along_route(route, ahead + 0.4F);
  const Vec2 onward = along_route(route, ahead + 1.2F) - corner;
  const Vec2 inward = corner - along_route(route, ahead - 0.4F);
  if (onward.norm() > 0.3F && inward.norm() > 0.3F) {
    const float bend = std::abs(wrapped(heading_of(onward) - heading_of(inward)));
    allowed = std::min(allowed, std::sqrt(kCornering * 0.8F / std::max(bend, 0.01F)));
  }
  allowed = std::min(allowed, keeper.narrow_at(ahead) ? kSidlingPace : 0.5F + 4 * std::max(room, 0.2F));
  return allowed;
}

}  // namespace

Walker::Walker(const Context& context, std::shared_ptr<const GaitLoop> gait)
    : gait_(std::move(gait)), began_(context.now) {
  take_up(context);
}

float Walker::find_phase(const Context& context) {
  const float stride = std::clamp(std::sqrt(now_.speed / gait_->pace()), 0.5F, 1.F);
  const Row pose = encode_features({kPlanFps, {context.levelled()}});
  const Row soon =
      encode_features({kPlanFps, {moved(context.actor.reference().ahead(4).pose, 0, {0, -context.actor.level(), 0})}});
  float least = std::numeric_limits<float>::max();
  for (Eigen::Index row = 0; row < gait_->frames(); ++row) {
    const auto at = static_cast<double>(row);
    const float cost = pose_gap(pose, gait_->at(at, stride)) + pose_gap(soon, gait_->at(at + 3, stride));
    if (cost < least) std::tie(least, now_.phase) = std::pair(cost, at);
  }
  return least;
}

void Walker::take_up(const Context& context) {
  constexpr float kUnderWay = 0.45F;  // m/s.
  const Vec2 velocity = on_floor(context.body().centre_velocity);
  now_.speed = lagged_ = std::max(0.F, velocity.dot(facing(context.heading() + gait_->bearing())));
  const float least = find_phase(context);
  constexpr float kAlike = 6;  // Feature units, of two frames.
  in_step_ = now_.speed > kUnderWay && least < kAlike;
  now_.legs = now_.upper = in_step_ ? 1 : 0;
}

float Walker::top_pace() const {
  constexpr float kFastestRun = 4.6F;  // m/s.
  return std::min(kFastestRun, gait_->pace() * kQuickest * (gait_->low() ? 1 : GaitLoop::kLongestStride));
}

float Walker::time_left(const Context& context, const RouteKeeper& keeper, const Going& going) const {
  constexpr float kTick = 0.1F;  // Seconds.
  constexpr float kHorizon = 12;
  const float length = route_length(context.route);
  State state = now_;
  state.place = context.place();
  state.heading = context.heading();
  state.progress = keeper.progress();
  float seconds = 0;
  const auto there = [&] {
    return length - state.progress < kLastStride && (state.place - context.route.back()).norm() < 0.12F &&
           std::abs(wrapped(going.heading.value_or(state.heading) - state.heading)) < 0.25F;
  };
  for (; seconds < kHorizon && !there(); seconds += kTick) state = after(state, kTick, context, keeper, going);
  return seconds + (there() ? 0 : (length - state.progress) / going.pace);
}

Walker::State Walker::after(State state, float seconds, const Context& context, const RouteKeeper& keeper,
                            const Going& going) const {
  const std::span<const Vec2> route = context.route;
  const float length = route_length(route);
  const Vec2 to_goal = route.back() - state.place;
  const float left = std::max(length - state.progress, to_goal.norm());
  const float room = keeper.room_at(state.progress);
  const bool narrow = !gait_->low() && keeper.narrow_at(state.progress);
  const float sight = narrow ? 0.2F : std::min(0.4F + 0.5F * state.speed, 0.15F + 1.2F * room);
  Vec2 way = along_route(route, state.progress + sight) - state.place;
  const bool through =
      going.exit_speed > 0 && left < kLastStride && to_goal.dot(facing(state.heading + gait_->bearing())) < 0.1F;
  if (through || way.norm() < 1e-3F) way = facing(state.heading + gait_->bearing());
  const float course = heading_of(way);

  // The last turn begins in the last steps, and the more so the larger it is.
  const float last_turn = going.heading ? std::abs(wrapped(*going.heading + gait_->bearing() - course)) : 0;
  const bool closing = !gait_->low() && left < kLastStride + 0.08F * last_turn;
  float wanted = course - gait_->bearing();
  if (narrow) {
    const float liked = going.heading && left < 2 ? *going.heading : state.heading;
    wanted = course + std::copysign(kPi / 2, wrapped(liked - course));
  }
  if (narrow && going.heading && length < 1) wanted = *going.heading;
  if (closing) wanted = going.heading.value_or(state.heading);
  const float turn = wrapped(wanted - state.heading);
  constexpr float kHastyTurn = 2.8F;  // Radians a second, of one who runs or hurries.
  const float haste = gait_->pace() > kRunningPace ? 1 : smoothstep(3 * (going.pace / gait_->pace() - 1.25F));
  const float quickest = std::lerp(kQuickestTurn, kHastyTurn, haste);
  const float most_turning =
      gait_->low() ? kCrawlTurning
                   : std::min(quickest * std::clamp(going.pace, 0.6F, 1.F), kCornering / std::max(state.speed, 0.1F));
  state.turning = toward(state.turning, std::clamp(4 * turn, -most_turning, most_turning), 9 * seconds);
  state.heading += state.turning * seconds;

  const float braking = braking_for(going.pace);
  const float astray = std::abs(wrapped(course - gait_->bearing() - state.heading));
  float allowed = going.pace;
  if (gait_->low()) {
    state.speed = going.pace;
  } else if (narrow || closing) {
    const float aside = narrow ? kSidlingPace * (1 - 0.7F * smoothstep(std::abs(turn) - 0.4F))
                               : std::max(going.exit_speed, 0.9F - 0.5F * smoothstep(astray));
    allowed = std::min(allowed, aside);
  } else {
    allowed = open_pace(route, keeper, going.pace, state.progress, state.speed, astray, left);
  }
  state.speed =
      std::clamp(allowed, state.speed - 1.5F * braking * seconds, state.speed + acceleration_for(going.pace) * seconds);
  if (!gait_->low())
    state.speed = std::min(state.speed, std::sqrt(going.exit_speed * going.exit_speed + 2 * braking * left));
  const bool any_way = narrow || closing;
  const float step = going.exit_speed > 0 ? state.speed * seconds : std::min(state.speed * seconds, left);
  state.place += gain_ * step * facing(any_way ? course : state.heading + gait_->bearing());
  state.progress = progress_on_route(route, state.place, state.progress, state.progress + 0.2F + 2 * step);

  take_step(state, seconds, context.adjustments.stride, going.pace);
  const float full = std::min(0.8F * going.pace, std::max(0.6F, 0.4F * gait_->pace()));
  const float under_way =
      smoothstep(1.5F * state.speed / full - 0.5F) * (any_way ? 1 - smoothstep(2 * astray - 0.5F) : 1);
  const float ramp = seconds * kPlanFps / kExampleRamp;
  state.under_way = under_way;
  const float wanted_legs = in_step_ ? under_way : 0;
  state.legs = toward(state.legs, gait_->low() ? 1 : wanted_legs, ramp);
  state.upper = toward(state.upper, std::max(state.legs, kLeastUpper), ramp);
  return state;
}

void Walker::take_step(State& state, float seconds, float stride, float pace) const {
  // People go faster by longer and by quicker steps in about equal parts.
  const float haste = gain_ * state.speed / gait_->pace();
  // Gravity sets the time of a flight, and long steps make a walker bob.
  const bool flies = gait_->pace() > kRunningPace || gait_->performance().traits.flight > 0.04F;
  const float by_cadence = haste > 1 && !flies ? 0.75F : 0.5F;
  const float slowest = flies ? 0.95F : 0.75F * std::min(1.F, std::sqrt(pace / gait_->pace()) + 0.15F);
  state.rate = gait_->low()
                   ? haste
                   : std::clamp(std::max(std::pow(haste / stride, by_cadence), haste / GaitLoop::kLongestStride),
                                slowest, 1.1F * kQuickest);
  state.stride = gait_->low() ? 1 : haste / state.rate;
  state.phase += state.rate * seconds * kPlanFps;
}

Stance Walker::swayed(const State& state, float sign) const {
  const Stance sway = gait_->sway(state.phase);
  const float share = sign * state.legs;
  return {state.place + share * on_floor(yaw(state.heading) * at_height(sway.position, 0)),
          state.heading + share * sway.heading};
}

void Walker::steer(Context& context, const RouteKeeper& keeper, const Going& going) {
  constexpr float kTick = 1.F / kTakeFps;
  constexpr float kFirstSteps = 0.3F;  // Seconds.
  constexpr float kCatchingUp = 0.6F;  // Of the shortfall in speed, each second.
  constexpr float kThrownOff = 0.55F;  // m/s between the body's speed and its plan's.
  const Vec2 velocity = on_floor(context.body().centre_velocity);
  const Vec2 slip = velocity - on_floor(context.actor.reference().ahead(0).centre_velocity);
  if (slip.norm() > kThrownOff + 0.25F * now_.speed && !gait_->low()) {
    take_up(context);
    now_.legs = 0;
    in_step_ = false;
    setting_off_ = 0;
  }
  // The planner takes the first steps in its own way, and the loop joins them at whatever phase they have come to.
  setting_off_ = now_.under_way > 0.9F ? setting_off_ + kTick : 0;
  if (!in_step_ && !gait_->low() && setting_off_ > kFirstSteps) {
    find_phase(context);
    in_step_ = context.replan = true;
  }
  in_step_ = in_step_ && (now_.legs > 0 || now_.under_way > 0);
  lagged_ += (velocity.norm() - lagged_) * 4 * kTick;
  if (now_.legs == 1 && !gait_->low() && std::abs(now_.speed - going.pace) < 0.02F && context.since(began_) > 1)
    gain_ = std::clamp(gain_ + kCatchingUp * kTick * std::clamp(1 - lagged_ / going.pace, -0.2F, 0.2F), 0.85F, 1.2F);
  if (!gait_->low()) now_.speed = std::min(now_.speed, lagged_ + 0.6F + 0.1F * lagged_);
  now_.place = context.place();
  now_.heading = context.heading();
  const Stance mean = swayed(now_, -1);
  now_.place = mean.position;
  now_.heading = mean.heading;
  now_.progress = keeper.progress();

  std::vector<State> states(kPrefixFrames, now_);
  for (int row = 0; row < kPrefixFrames; ++row)
    states[row].phase -= now_.rate * static_cast<float>(kPrefixFrames - 1 - row);
  for (int frame = 1; frame <= kPlanFrames; ++frame) {
    states.push_back(after(states.back(), 1.F / kPlanFps, context, keeper, going));
    // Hands and knees are not held in place as feet are, so a target would only drag them.
    if (frame % kPlanFps != 0 || gait_->low()) continue;
    const Stance stance = swayed(states.back(), 1);
    context.aim_over(static_cast<float>(frame) / kPlanFps, stance.position, stance.heading);
  }
  const bool hurried = now_.speed > kRunningPace && gain_ * going.pace > 1.15F * gait_->pace();
  constexpr float kLightWire = 0.08F;
  if (now_.legs > 0 && context.trial_policy != nullptr)
    context.intent.wire = std::max(gait_->performance().wire, hurried ? kLightWire : 0);
  context.intent.example = [gait = gait_, states = std::move(states), frame = context.since(began_) * kPlanFps,
                            pose = context.body().pose] {
    Example out{Matrix(kWindowFrames, kFeatureCount), Matrix(kWindowFrames, kPartCount)};
    for (int row = 0; row < kWindowFrames; ++row) {
      const State& state = states[row];
      out.frames.row(row) = gait->at(state.phase, state.stride);
      out.frames.row(row).head<kPelvisHeight>() *= state.rate;
      out.frames(row, kTurnRate) += kTurnScale * state.turning;
      out.mask.row(row).setConstant(smoothstep(state.upper));
      out.mask(row, kLegsPart) = (gait->low() ? 1 : kLegsMask) * smoothstep(state.legs);
    }
    normalise_axes(out.frames);
    lay_over(out, gait->performance().layers, frame, pose);
    return out;
  };
  now_ = after(now_, kTick, context, keeper, going);
}

}  // namespace understudy

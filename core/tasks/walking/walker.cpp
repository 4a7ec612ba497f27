#include "core/tasks/walking/walker.h"

#include <algorithm>

#include "core/planner/finish.h"

namespace understudy {
namespace {

struct WalkerSettings {
  float acceleration = 1.3F;    ///< m/s^2.
  float dash = 2;               ///< Likewise, into a run.
  float braking = 1.3F;         ///< Likewise.
  float pulling_up = 1.8F;      ///< Likewise, where a run is to end at rest.
  float cornering = 2;          ///< Likewise, sideways.
  float sidling_pace = 0.45F;   ///< m/s.
  float dashing_pace = 1.7F;    ///< m/s.
  float running_pace = 2;       ///< m/s.
  float last_stride = 0.4F;     ///< Metres in which the body may step any way, and not only as it faces.
  float quickest = 1.35F;       ///< Times a gait's own cadence.
  float gait_coming = 1.5F;     ///< The gait's share grows by this much over the speed at which it is whole,
  float gait_late = 0.5F;       ///< from this far below nothing.
  float sidestep_from = 0.5F;   ///< Twice the radians off the way at which the gait gives way to side steps.
  float cadence_kept = 0.15F;   ///< More of the slowest cadence than a slow pace alone would leave.
  float cadence_margin = 1.1F;  ///< Times the quickest, for catching up.
};
constexpr WalkerSettings kWalker;

float toward(float value, float goal, float most) { return value + std::clamp(goal - value, -most, most); }

float acceleration_for(float pace) {
  constexpr float kGentlest = 0.4F;  // Of the usual, for a slow walk.
  return pace > kWalker.dashing_pace ? kWalker.dash : kWalker.acceleration * std::clamp(pace, kGentlest, 1.F);
}

float braking_for(float pace) {
  constexpr float kGentlest = 0.5F;  // Of the usual, for a slow walk.
  return kWalker.braking * std::clamp(pace, kGentlest, 1.F);
}

/// The speed that the way ahead allows one who faces `astray` radians off it, with `left` metres to go.
float open_pace(std::span<const Vec2> route, const RouteKeeper& keeper, float pace, float progress, float speed,
                float astray, float left) {
  constexpr float kRoomToSpare = 0.6F;   // Metres.
  constexpr float kFarToGo = 1.5F;       // Metres.
  constexpr float kWideTurn = 1.9F;      // Radians astray at which it stops, with ample room,
  constexpr float kTightTurn = 1.4F;     // and without.
  constexpr float kStraight = 0.25F;     // Radians astray that do not slow it.
  constexpr float kRolling = 0.5F;       // m/s.
  constexpr float kRoomToRound = 0.45F;  // Metres.
  constexpr float kRounding = 0.75F;     // m/s that one who is rolling keeps through any turn.
  constexpr float kToCorner = 0.4F;      // Metres.
  constexpr float kPastCorner = 1.2F;
  constexpr float kShortestLeg = 0.3F;
  constexpr float kCornerLength = 0.8F;
  constexpr float kHemmedIn = 0.5F;   // m/s with no room,
  constexpr float kPaceByRoom = 4;    // and more for each metre of it.
  constexpr float kLeastRoom = 0.2F;  // Metres.
  const float room = keeper.room_at(progress);
  float allowed = pace;
  // With room to spare it walks round, and without it turns where it stands.
  const float widest = room > kRoomToSpare && left > kFarToGo ? kWideTurn : kTightTurn;
  const float ease = 1 - smoothstep((astray - kStraight) / (widest - kStraight));
  allowed *= speed > kRolling && room > kRoomToRound && left > kFarToGo
                 ? std::max(ease, std::min(1.F, kRounding / pace))
                 : ease;
  const float ahead = progress + speed * speed / (2 * braking_for(pace));
  const Vec2 corner = along_route(route, ahead + kToCorner);
  const Vec2 onward = along_route(route, ahead + kPastCorner) - corner;
  const Vec2 inward = corner - along_route(route, ahead - kToCorner);
  if (onward.norm() > kShortestLeg && inward.norm() > kShortestLeg) {
    const float bend = std::abs(wrapped(heading_of(onward) - heading_of(inward)));
    allowed = std::min(allowed, std::sqrt(kWalker.cornering * kCornerLength / std::max(bend, 0.01F)));
  }
  allowed = std::min(
      allowed, keeper.narrow_at(ahead) ? kWalker.sidling_pace : kHemmedIn + kPaceByRoom * std::max(room, kLeastRoom));
  return allowed;
}

/// Radians a second.
float most_turning_of(const GaitLoop& gait, float pace, float speed) {
  constexpr float kCrawlingTurn = 0.4F;  // Radians a second.
  constexpr float kWalkingTurn = 2;
  constexpr float kHastyTurn = 2.8F;  // Of one who runs or hurries.
  constexpr float kHurrying = 1.25F;  // Times the gait's own pace.
  constexpr float kGentlest = 0.6F;   // Of the usual, for a slow walk.
  if (gait.low()) return kCrawlingTurn;
  const float haste = gait.pace() > kWalker.running_pace ? 1 : smoothstep(3 * (pace / gait.pace() - kHurrying));
  const float quickest = std::lerp(kWalkingTurn, kHastyTurn, haste);
  return std::min(quickest * std::clamp(pace, kGentlest, 1.F), kWalker.cornering / std::max(speed, 0.1F));
}

/// Metres along the route to the point that is made for. It is near where there is little room, to cut no corner.
float sight_of(bool narrow, float speed, float room) {
  constexpr float kSidlingSight = 0.2F;   // Metres.
  constexpr float kStandingSight = 0.4F;  // Metres,
  constexpr float kForesight = 0.5F;      // and seconds of going.
  constexpr float kHemmedSight = 0.15F;   // Metres,
  constexpr float kSightByRoom = 1.2F;    // and times the room.
  return narrow ? kSidlingSight : std::min(kStandingSight + kForesight * speed, kHemmedSight + kSightByRoom * room);
}

/// m/s, through a narrow place, with `turn` radians yet to turn sideways.
float sidling_pace(float turn) {
  constexpr float kSideOn = 0.4F;   // Radians that do not slow it.
  constexpr float kSlowing = 0.7F;  // Of its pace, at most.
  return kWalker.sidling_pace * (1 - kSlowing * smoothstep(std::abs(turn) - kSideOn));
}

/// m/s, in the last stride, for one who faces `astray` radians off it.
float closing_pace(float astray) {
  constexpr float kStraightOn = 0.9F;  // m/s.
  constexpr float kSlowing = 0.5F;
  return kStraightOn - kSlowing * smoothstep(astray);
}

/// From 0 to 1: how nearly a gait goes fast enough for its loop to fit.
float share_under_way(const GaitLoop& gait, float pace, float speed) {
  constexpr float kOfWanted = 0.8F;  // Shares of a pace at which it fits in full.
  constexpr float kOfOwn = 0.4F;
  constexpr float kLeastFull = 0.6F;  // m/s.
  const float full = std::min(kOfWanted * pace, std::max(kLeastFull, kOfOwn * gait.pace()));
  return smoothstep(kWalker.gait_coming * speed / full - kWalker.gait_late);
}

}  // namespace

Walker::Walker(const Context& context, std::shared_ptr<const GaitLoop> gait)
    : gait_(std::move(gait)), began_(context.now) {
  take_up(context);
}

float Walker::find_phase(const Context& context) {
  constexpr float kShortest = 0.5F;  // Of the gait's own stride.
  const float stride = std::clamp(std::sqrt(now_.speed / gait_->pace()), kShortest, 1.F);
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
  return std::min(kFastestRun, gait_->pace() * kWalker.quickest * (gait_->low() ? 1 : GaitLoop::kLongestStride));
}

float Walker::time_left(const Context& context, const RouteKeeper& keeper, const Going& going) const {
  constexpr float kTick = 0.1F;  // Seconds.
  constexpr float kHorizon = 12;
  constexpr float kArrived = 0.12F;  // Metres.
  constexpr float kTurned = 0.25F;   // Radians.
  const float length = route_length(context.route);
  State state = now_;
  state.place = context.place();
  state.heading = context.heading();
  state.progress = keeper.progress();
  float seconds = 0;
  const auto there = [&] {
    return length - state.progress < kWalker.last_stride && (state.place - context.route.back()).norm() < kArrived &&
           std::abs(wrapped(going.heading.value_or(state.heading) - state.heading)) < kTurned;
  };
  for (; seconds < kHorizon && !there(); seconds += kTick) state = after(state, kTick, context, keeper, going);
  return seconds + (there() ? 0 : (length - state.progress) / going.pace);
}

Walker::State Walker::after(State state, float seconds, const Context& context, const RouteKeeper& keeper,
                            const Going& going) const {
  constexpr float kLeastUpper = 0.6F;     // The example's share in the trunk and arms while the legs are the planner's.
  constexpr float kAbreast = 0.1F;        // Metres ahead at which a goal counts as passed.
  constexpr float kTurningRoom = 0.08F;   // Metres for each radian of the last turn.
  constexpr float kTurnGain = 4;          // A second.
  constexpr float kTurnAcceleration = 9;  // Radians a second squared.
  constexpr float kHardBraking = 1.5F;    // Times the usual.
  constexpr float kSearched = 0.2F;       // Metres of the route, beyond two steps.
  const std::span<const Vec2> route = context.route;
  const float length = route_length(route);
  const Vec2 to_goal = route.back() - state.place;
  const float left = std::max(length - state.progress, to_goal.norm());
  const float room = keeper.room_at(state.progress);
  const bool narrow = !gait_->low() && keeper.narrow_at(state.progress);
  const float sight = sight_of(narrow, state.speed, room);
  Vec2 way = along_route(route, state.progress + sight) - state.place;
  const bool through = going.exit_speed > 0 && left < kWalker.last_stride &&
                       to_goal.dot(facing(state.heading + gait_->bearing())) < kAbreast;
  if (through || way.norm() < 1e-3F) way = facing(state.heading + gait_->bearing());
  const float onward = heading_of(way);

  // The last turn begins in the last steps, and the more so the larger it is.
  const float last_turn = going.heading ? std::abs(wrapped(*going.heading + gait_->bearing() - onward)) : 0;
  const bool closing = !gait_->low() && left < kWalker.last_stride + kTurningRoom * last_turn;
  float wanted = onward - gait_->bearing();
  if (narrow) {
    const float liked = going.heading && left < 2 ? *going.heading : state.heading;
    wanted = onward + std::copysign(kPi / 2, wrapped(liked - onward));
  }
  if (narrow && going.heading && length < 1) wanted = *going.heading;
  if (closing) wanted = going.heading.value_or(state.heading);
  const float turn = wrapped(wanted - state.heading);
  const float most_turning = most_turning_of(*gait_, going.pace, state.speed);
  state.turning =
      toward(state.turning, std::clamp(kTurnGain * turn, -most_turning, most_turning), kTurnAcceleration * seconds);
  state.heading += state.turning * seconds;

  const bool pulls_up = going.pace > kWalker.dashing_pace && going.exit_speed == 0 && context.step != nullptr &&
                        context.step->verb() == Verb::Go;
  const float braking = pulls_up ? kWalker.pulling_up : braking_for(going.pace);
  const float astray = std::abs(wrapped(onward - gait_->bearing() - state.heading));
  float allowed = going.pace;
  if (gait_->low()) {
    state.speed = going.pace;
  } else if (narrow || closing) {
    const float aside = narrow ? sidling_pace(turn) : std::max(going.exit_speed, closing_pace(astray));
    allowed = std::min(allowed, aside);
  } else {
    allowed = open_pace(route, keeper, going.pace, state.progress, state.speed, astray, left);
  }
  state.speed = std::clamp(std::min(allowed, going.limit), state.speed - kHardBraking * braking * seconds,
                           state.speed + going.briskness * acceleration_for(going.pace) * seconds);
  if (!gait_->low())
    state.speed = std::min(state.speed, std::sqrt(going.exit_speed * going.exit_speed + 2 * braking * left));
  const bool any_way = narrow || closing;
  const float step = going.exit_speed > 0 ? state.speed * seconds : std::min(state.speed * seconds, left);
  state.place += gain_ * step * facing(any_way ? onward : state.heading + gait_->bearing());
  state.progress = progress_on_route(route, state.place, state.progress, state.progress + kSearched + 2 * step);

  take_step(state, seconds, context.adjustments.stride, going.pace);
  const float under_way = share_under_way(*gait_, going.pace, state.speed) *
                          (any_way ? 1 - smoothstep(2 * astray - kWalker.sidestep_from) : 1);
  const float ramp = seconds * kPlanFps / kExampleRamp;
  state.under_way = under_way;
  const float wanted_legs = in_step_ ? under_way : 0;
  state.legs = toward(state.legs, gait_->low() ? 1 : wanted_legs, ramp);
  state.upper = toward(state.upper, std::max(state.legs, kLeastUpper), ramp);
  return state;
}

void Walker::take_step(State& state, float seconds, float stride, float pace) const {
  constexpr float kLeastFlight = 0.04F;     // Metres.
  constexpr float kHurriedCadence = 0.75F;  // The share of a change of speed that the cadence makes.
  constexpr float kUsualCadence = 0.5F;
  constexpr float kSlowestRun = 0.95F;  // Times the gait's own cadence.
  constexpr float kSlowestWalk = 0.75F;
  // People go faster by longer and by quicker steps in about equal parts.
  const float haste = gain_ * state.speed / gait_->pace();
  // Gravity sets the time of a flight, and long steps make a walker bob.
  const bool flies = gait_->pace() > kWalker.running_pace || gait_->performance().traits.flight > kLeastFlight;
  const float by_cadence = haste > 1 && !flies ? kHurriedCadence : kUsualCadence;
  const float slowest =
      flies ? kSlowestRun : kSlowestWalk * std::min(1.F, std::sqrt(pace / gait_->pace()) + kWalker.cadence_kept);
  state.rate = gait_->low()
                   ? haste
                   : std::clamp(std::max(std::pow(haste / stride, by_cadence), haste / GaitLoop::kLongestStride),
                                slowest, kWalker.cadence_margin * kWalker.quickest);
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
  constexpr float kFirstSteps = 0.3F;         // Seconds.
  constexpr float kCatchingUp = 0.6F;         // Of the shortfall in speed, each second.
  constexpr float kThrownOff = 0.55F;         // m/s between the body's speed and its plan's,
  constexpr float kThrownOffBySpeed = 0.25F;  // and this share of its speed.
  constexpr float kFullyUnderWay = 0.9F;
  constexpr float kSmoothing = 4;         // A second.
  constexpr float kAtPace = 0.02F;        // m/s.
  constexpr float kMostShortfall = 0.2F;  // Of the pace.
  constexpr float kLeastGain = 0.85F;
  constexpr float kMostGain = 1.2F;
  constexpr float kAheadOfBody = 0.6F;   // m/s by which a plan may be faster than the body,
  constexpr float kAheadBySpeed = 0.1F;  // and this share of its speed.
  constexpr float kHurried = 1.15F;      // Times the gait's own pace.
  constexpr float kLightWire = 0.08F;
  constexpr float kLegsMask = 0.75F;  // Which leaves the planner room to fit each step to the body.
  const Vec2 velocity = on_floor(context.body().centre_velocity);
  const Vec2 slip = velocity - on_floor(context.actor.reference().ahead(0).centre_velocity);
  if (slip.norm() > kThrownOff + kThrownOffBySpeed * now_.speed && !gait_->low()) {
    take_up(context);
    now_.legs = 0;
    in_step_ = false;
    setting_off_ = 0;
  }
  // The planner takes the first steps in its own way, and the loop joins them at whatever phase they have come to.
  setting_off_ = now_.under_way > kFullyUnderWay ? setting_off_ + kTick : 0;
  if (!in_step_ && !gait_->low() && setting_off_ > kFirstSteps) {
    find_phase(context);
    in_step_ = context.replan = true;
  }
  in_step_ = in_step_ && (now_.legs > 0 || now_.under_way > 0);
  lagged_ += (velocity.norm() - lagged_) * kSmoothing * kTick;
  if (now_.legs == 1 && !gait_->low() && std::abs(now_.speed - going.pace) < kAtPace && context.since(began_) > 1)
    gain_ =
        std::clamp(gain_ + kCatchingUp * kTick * std::clamp(1 - lagged_ / going.pace, -kMostShortfall, kMostShortfall),
                   kLeastGain, kMostGain);
  if (!gait_->low()) now_.speed = std::min(now_.speed, lagged_ + kAheadOfBody + kAheadBySpeed * lagged_);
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
  const bool hurried = now_.speed > kWalker.running_pace && gain_ * going.pace > kHurried * gait_->pace();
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

#include "core/tasks/planted.h"

#include <algorithm>

#include "core/acting/edits.h"
#include "core/base/random.h"
#include "core/motion/ik.h"

namespace understudy {
namespace {

struct PlantedSettings {
  float least_rise_squared = 0.25F;  ///< Square metres from an ankle up to its hip, however wide the stance.
  float hips_joining = 1.5F;         ///< Times kHipsJoin, in which the hips go over to the action.
  float head_girth = 0.11F;          ///< Metres from the middle of a part to its skin.
  float neck_girth = 0.08F;          ///< Likewise.
  float chest_girth = 0.11F;         ///< Likewise.
  float pelvis_girth = 0.12F;        ///< Likewise.
  float knee_girth = 0.05F;          ///< Likewise.
  float arm_girth = 0.03F;           ///< Likewise.
};
constexpr PlantedSettings kPlanted;

/// The share by which a step may be lengthened, shortened or put aside. A runner trips over as much as a walker takes.
float step_stretch(float speed) {
  constexpr float kOfWalk = 0.3F;
  constexpr float kOfRun = 0.14F;
  constexpr float kBrisk = 1.2F;  // m/s.
  return std::lerp(kOfWalk, kOfRun, smoothstep(speed - kBrisk));
}

bool is_down(const BodyState& state, Joint ankle, float level) {
  constexpr float kHeelUp = 0.035F;  // Metres.
  constexpr float kCreeping = 0.4F;  // m/s.
  return state.world.positions[ankle].y() < level + kSoleDepth + kHeelUp &&
         on_floor(state.velocities[ankle]).norm() < kCreeping;
}

/// Whether the feet are apart in a planned state, and its weight will come to rest between them.
bool comes_to_stand(const Context& context, const BodyState& state, float heading) {
  constexpr float kFalling = 0.31F;    // Seconds: a standing body's time constant as an inverted pendulum.
  constexpr float kNarrowest = 0.12F;  // Metres between the ankles.
  constexpr float kToes = 0.12F;
  constexpr float kMargin = 0.01F;
  const Vec3 error = context.body().centre_velocity - context.actor.reference().ahead(0).centre_velocity;
  const Transform view{state.centre + kFalling * (state.centre_velocity + error), yaw(heading)};
  const Vec3 left = view.to_local(state.world.positions[kLeftAnkle]);
  const Vec3 right = view.to_local(state.world.positions[kRightAnkle]);
  return left.x() - right.x() > kNarrowest && left.x() > kMargin && right.x() < -kMargin &&
         std::max(left.z(), right.z()) > -kToes && std::min(left.z(), right.z()) < 2 * kMargin;
}

/// How far each foot has gone along the floor by each frame of a plan.
using Paces = std::vector<std::array<float, 2>>;

/// The plan's first frames, from where the body really is, with each foot's way bent by a shift.
Motion stretched_steps(const Context& context, const Paces& paces, const std::array<Vec2, 2>& shifts) {
  const Reference plan = context.actor.reference();
  const auto lag = [&](Joint joint) -> Vec2 {
    return on_floor(context.at(joint) - plan.ahead(0).world.positions[joint]);
  };
  Motion steps{kTakeFps, {}};
  for (int frame = 0; frame < std::ssize(paces); ++frame) {
    Pose& pose = steps.poses.emplace_back(plan.ahead(frame).pose);
    WorldPose feet = plan.ahead(frame).world;
    pose.root += at_height(lag(kPelvis), 0);
    for (int side = 0; side < 2; ++side) {
      const Vec2 shift = paces[frame][side] / std::max(paces.back()[side], 1e-3F) * shifts[side];
      feet.positions[kBothAnkles[side]] += at_height(lag(kBothAnkles[side]) + shift, 0);
      pose.root += at_height(shift / 2, 0);
    }
    stand_as(pose, feet);
  }
  const Pose last = steps.poses.back();
  steps = resampled(steps, kPlanFps);
  steps.poses.back() = last;
  return steps;
}

}  // namespace

Footholds footholds_at(const Spot& spot, float half_width, float lead) {
  const float heading = spot.heading.value_or(0);
  const Vec2 left = half_width * facing(heading + kPi / 2) + lead / 2 * facing(heading);
  return {{spot.point + left, spot.point - left}, heading};
}

std::optional<Motion> last_steps(const Context& context, const Footholds& footholds) {
  const Reference plan = context.actor.reference();
  Paces paces;
  for (int frame = 0; static_cast<float>(frame) <= footholds.seconds * kTakeFps; ++frame) {
    const BodyState& state = plan.ahead(frame);
    std::array<float, 2> gone = frame == 0 ? std::array<float, 2>{} : paces.back();
    std::array<Vec2, 2> shifts = {Vec2::Zero(), Vec2::Zero()};
    Vec2 off = Vec2::Zero();
    bool fits = on_floor(state.centre_velocity).norm() < footholds.fastest &&
                std::abs(wrapped(heading_of(state.pose) - footholds.heading)) < footholds.askew;
    const bool both = footholds.ankles[0] && footholds.ankles[1];
    for (int side = 0; side < 2; ++side) {
      const Joint ankle = kBothAnkles[side];
      const Vec3& place = state.world.positions[ankle];
      gone[side] += on_floor(place - plan.ahead(std::max(0, frame - 1)).world.positions[ankle]).norm();
      if (!footholds.ankles[side]) continue;
      const Vec2 miss =
          *footholds.ankles[side] - on_floor(place + context.at(ankle) - plan.ahead(0).world.positions[ankle]);
      shifts[side] = std::min(1.F, step_stretch(context.speed()) * gone[side] / std::max(miss.norm(), 1e-3F)) * miss;
      off += (miss - shifts[side]) / (both ? 2 : 1);
      fits = fits && is_down(state, ankle, context.actor.level()) && (miss - shifts[side]).norm() < footholds.stray;
    }
    paces.push_back(gone);
    if (!fits || off.norm() > footholds.slack) continue;
    if (both && footholds.stands && !comes_to_stand(context, state, footholds.heading)) continue;
    // A foot that is not placed takes its part of the stretch.
    for (int side = 0; side < 2; ++side) {
      if (!footholds.ankles[side])
        shifts[side] = std::min(1.F, gone[side] / std::max(gone[1 - side], 1e-3F)) * shifts[1 - side];
    }
    return stretched_steps(context, paces, shifts);
  }
  return std::nullopt;
}

Routine walk_up(Context& context, Walk walk, std::function<Footholds()> footholds, Motion& steps) {
  constexpr float kSlowing = 1.35F;  // Times its length, to which an action may be drawn out.
  constexpr float kAnywhere = 1e3F;
  constexpr float kDithering = 0.25F;  // m/s.
  constexpr float kSpare = 0.2F;       // Seconds: an action is drawn out more easily than it is hurried.
  constexpr float kRelenting = 1.5F;   // Of the slack, each second.
  constexpr float kMostLenient = 0.8F;
  const std::optional<float> lead = walk.lead;
  if (lead) walk.lead = *lead + kSpare;
  const auto too_soon = [&](float stepping) {
    return lead && context.due && !context.moment && -context.since(*context.due) > stepping + kSlowing * *lead;
  };
  std::optional<Motion> found;
  double moving = context.now;
  walk.over = [&] {
    // One who has all but stopped nearby makes do with where the feet are.
    if (context.speed() > kDithering) moving = context.now;
    const float leniency = 1 + std::min(kRelenting * context.since(moving), kMostLenient);
    Footholds holds = footholds();
    holds.slack *= leniency;
    holds.stray *= leniency;
    holds.askew *= leniency;
    found = last_steps(context, holds);
    if (found && too_soon(static_cast<float>(found->seconds()))) found.reset();
    return found.has_value();
  };
  co_await walk_to(context, walk);
  for (; !found && too_soon(0); co_await kNextFrame) {
    context.intend(kStandPrompt);
    if (walk.each_frame) walk.each_frame();
  }
  if (!found) {
    Footholds any = footholds();
    any.slack = any.stray = any.askew = any.fastest = kAnywhere;
    any.seconds = 1;
    any.stands = false;
    found = last_steps(context, any);
  }
  steps = found.value_or(Motion{kPlanFps, {context.body().pose}});
}

Vec2 between_feet(const Pose& pose) {
  const WorldPose world = forward_kinematics(pose);
  return on_floor(world.positions[kLeftAnkle] + world.positions[kRightAnkle]) / 2;
}

Pose centred(const Anatomy& anatomy, Pose pose) {
  constexpr float kMidFoot = 0.05F;  // Metres ahead of the ankle.
  constexpr float kSway = 0.015F;    // Metres that the weight may be from there.
  constexpr float kGain = 1.2F;      // The feet stay behind, so the pelvis must go further than the weight.
  const BodyState state = state_between(anatomy, pose, pose, pose, 1);
  const Vec3& left = state.world.positions[kLeftAnkle];
  const Vec3& right = state.world.positions[kRightAnkle];
  const Vec2 feet = on_floor(left + right) / 2;
  const Vec2 off = on_floor(state.centre) - feet - Vec2(0, kMidFoot);
  const Vec2 excess = kGain * std::max(0.F, 1 - kSway / std::max(off.norm(), 1e-4F)) * off;
  pose.root -= at_height(feet + excess, std::min(left.y(), right.y()) - kSoleDepth);
  return pose;
}

void stand_as(Pose& pose, const WorldPose& feet) {
  constexpr float kNearlyStraight = 0.995F;  // Of a leg's length.
  const float leg = kNearlyStraight * actor_skeleton().leg_length();
  float sink = 0;
  for (const Joint ankle : kBothAnkles) {
    const Vec3 span =
        pose.root + pose.rotations[kPelvis] * actor_skeleton().offsets[kParent[kParent[ankle]]] - feet.positions[ankle];
    sink = std::max(
        sink, span.y() - std::sqrt(std::max(kPlanted.least_rise_squared, leg * leg - on_floor(span).squaredNorm())));
  }
  pose.root.y() -= sink;
  for (const Joint ankle : kBothAnkles) {
    solve_limb(pose, ankle, feet.positions[ankle]);
    set_world_rotation(pose, ankle, feet.rotations[ankle]);
  }
}

Motion set_on_feet(Motion action, const Motion& steps, float heading, float level) {
  constexpr float kCoasting = 3;   // Frames in which what is left of the walk's speed falls to a third.
  constexpr float kTrunkJoin = 9;  // Frames.
  constexpr float kHipsJoin = 8;   // Frames after the feet are down.
  constexpr float kFlattening = 4;
  const int end = steps.frames() - 1;
  const Pose& last = steps.poses.back();
  const Vec2 coast = kCoasting * on_floor(last.root - steps.poses[std::max(0, end - 1)].root);
  const Vec3 stand = at_height(between_feet(last), level);
  const Vec2 upright = on_floor(yaw(heading) * action.poses.front().root);
  for (int frame = 0; frame < action.frames(); ++frame) {
    Pose walking = steps.poses[std::min(frame, end)];
    WorldPose feet = forward_kinematics(walking);
    const auto since = static_cast<float>(frame - end);
    for (const Joint ankle : kBothAnkles) {
      const float flat = smoothstep(since / kFlattening);
      feet.positions[ankle].y() = std::lerp(feet.positions[ankle].y(), level + kSoleDepth, flat);
      feet.rotations[ankle] = feet.rotations[ankle].slerp(flat, yaw(heading_of(feet.rotations[ankle])));
    }
    walking.root += at_height((1 - std::exp(-std::max(0.F, since) / kCoasting)) * coast, 0);
    Pose own = moved(action.poses[frame], heading, stand);
    const Vec2 dip = on_floor(own.root - stand) - upright;
    const float trunk = smoothstep(static_cast<float>(frame) / kTrunkJoin);
    const float hips = smoothstep((since + kHipsJoin / 2) / (kPlanted.hips_joining * kHipsJoin)) * trunk;
    const Vec2 place = (1 - hips) * (on_floor(walking.root) + trunk * dip) + hips * on_floor(own.root);
    // The hips turn with the steps.
    own.rotations[kPelvis] = yaw((1 - hips) * wrapped(heading_of(walking) - heading_of(own))) * own.rotations[kPelvis];
    Pose& pose = action.poses[frame] = blend(walking, own, trunk);
    pose.root = at_height(place, pose.root.y());
    // The knees point as the feet do, whichever way the action's did.
    for (const Joint ankle : kBothAnkles) {
      const auto hip = static_cast<Joint>(kParent[kParent[ankle]]);
      set_world_rotation(pose, hip, feet.rotations[hip].slerp(hips, yaw(heading_of(feet.rotations[ankle]))));
      pose.rotations[kParent[ankle]] = walking.rotations[kParent[ankle]].slerp(hips, Quat::Identity());
    }
    stand_as(pose, feet);
  }
  return action;
}

Clash clash_of(const Context& context, const Pose& pose, std::span<const std::string> except) {
  constexpr float kFarthestPart = 1.3F;  // Metres from the pelvis.
  constexpr int kArmSamples = 4;
  const WorldPose world = forward_kinematics(pose);
  const auto& at = world.positions;
  std::vector<std::pair<Vec3, float>> parts = {
      {at[kHead] + world.rotations[kHead] * context.anatomy().links[kHead].centre, kPlanted.head_girth},
      {at[kNeck], kPlanted.neck_girth},
      {at[kSpine3], kPlanted.chest_girth},
      {at[kPelvis], kPlanted.pelvis_girth},
      {at[kLeftKnee], kPlanted.knee_girth},
      {at[kRightKnee], kPlanted.knee_girth}};
  for (const Joint end : {kLeftElbow, kRightElbow, kLeftWrist, kRightWrist}) {
    for (int i = 0; i < kArmSamples; ++i)
      parts.emplace_back(at[kParent[end]] + static_cast<float>(i) / kArmSamples * (at[end] - at[kParent[end]]),
                         kPlanted.arm_girth);
  }
  Clash worst;
  for (const PlacedProp& placed : context.props) {
    if (std::ranges::find(except, placed.prop.name) != except.end() || placed.prop.type == PropType::Ball ||
        footprint(placed).distance(on_floor(pose.root)) > kFarthestPart)
      continue;
    for (const auto& [point, radius] : parts) {
      if (const float depth = radius - signed_distance(placed, point); depth > worst.depth)
        worst = {depth, placed.prop.name};
    }
  }
  return worst;
}

Source one_of(Context& context, std::span<const char* const> titles, int skip) {
  Random random(context.seed);
  const int count = static_cast<int>(titles.size());
  const char* title = titles[(random.below(count) + skip) % count];
  const auto sources = context.repertoire.rehearsals(title, context.seed);
  if (sources->empty()) throw TaskFailed(std::string("the planner has not learned to ") + title);
  const auto named = std::ranges::find(*sources, title, &Source::title);
  Source source = named != sources->end() ? *named : sources->front();
  if (random.chance(0.5F)) source.motion = mirrored(std::move(source.motion));
  return source;
}

float tempo_for(const Context& context, float seconds, bool timed, float after) {
  constexpr float kSlowest = 0.5F;  // Times an action's own tempo: beyond these the body does not keep its balance.
  constexpr float kQuickest = 1.6F;
  constexpr float kMostHaste = 1.3F;
  constexpr float kMostDelay = 0.55F;
  const float own = std::clamp(context.tempo(), kSlowest, kQuickest);
  if (!timed || !context.due || context.moment) return own;
  return std::clamp(seconds / std::max(0.01F, -context.since(*context.due) - after), kMostDelay * own,
                    std::min(kQuickest, kMostHaste * own));
}

}  // namespace understudy

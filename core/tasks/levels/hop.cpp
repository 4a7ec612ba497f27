#include "core/tasks/levels/hop.h"

#include <algorithm>

#include "core/motion/ik.h"
#include "core/tasks/acts/trial.h"
#include "core/tasks/walking/walk.h"

namespace understudy {
namespace {

struct HopSettings {
  float probe = 0.05F;           ///< Metres between the points of the ground that a foot must clear.
  float rising_slope = 1.5F;     ///< Metres that a foot may be lower for each that an edge is ahead
  float toe_room = 0.2F;         ///< of this,
  float heel_room = 0.1F;        ///< and behind this.
  float take_off_slack = 0.06F;  ///< Metres.
};
constexpr HopSettings kHop;

constexpr const char* kHopPrompt = "jump forward with feet together";
constexpr float kStrongestWire = 0.25F;  // On more, the body is carried rather than jumping.
constexpr float kLegsShare = 0.4F;       // Of a rise, which is met by landing with the knees more bent.

Vec3 soles_of(const WorldPose& world) {
  return (world.positions[kLeftAnkle] + world.positions[kRightAnkle]) / 2 - Vec3(0, kSoleDepth, 0);
}

/// A jump in three parts: the frames before `leaves` are on one ground, and those from `lands` on the other.
struct Jump {
  Motion motion;
  int leaves = 0;
  int lands = 0;
};

/// The rehearsal, where the actor stands, with its flight lasting at least `seconds`.
Jump rehearsed_jump(Context& context, float heading, float seconds) {
  constexpr float kAloft = 0.02F;  // Metres.
  const Line& line = context.repertoire.act(kHopPrompt, {context.seed})->phases.front().line;
  Motion motion = resampled(motion_of(line, static_cast<int>(line.lead.rows()) + kPlanFps / 2), kTakeFps);
  const Vec3 start = soles_of(forward_kinematics(motion.poses.front()));
  const float turn = heading - heading_of(on_floor(soles_of(forward_kinematics(motion.poses.back())) - start));
  const Vec3 shift = at_height(on_floor(soles_of(context.body().world) - yaw(turn) * start), context.actor.level());
  std::vector<float> clearances;
  for (Pose& pose : motion.poses) {
    clearances.push_back(clearance_of(forward_kinematics(pose)));
    pose = moved(pose, turn, shift);
  }
  int leaves = static_cast<int>(std::ranges::max_element(clearances) - clearances.begin());
  int lands = leaves;
  while (leaves > 1 && clearances[leaves - 1] > kAloft) --leaves;
  while (lands + 1 < motion.frames() && clearances[lands] > kAloft) ++lands;

  const int frames = std::max(lands - leaves, static_cast<int>(std::lround(seconds * kTakeFps)) - 1);
  Jump jump{{kTakeFps, {motion.poses.begin(), motion.poses.begin() + leaves}}, leaves, leaves + frames};
  for (int frame = 1; frame <= frames; ++frame) {
    const float share = static_cast<float>(frame) / static_cast<float>(frames + 1);
    const float at = std::lerp(static_cast<float>(leaves - 1), static_cast<float>(lands), share);
    jump.motion.poses.push_back(sample(motion, at / kTakeFps));
  }
  jump.motion.poses.insert(jump.motion.poses.end(), motion.poses.begin() + lands, motion.poses.end());
  return jump;
}

/// Moves the pelvis by `shift`, and each foot by `feet` and as far up as clears the relief by `margin`.
void shift_body(Pose& pose, const Vec3& shift, const Vec3& feet, const Hop& hop, float margin) {
  const WorldPose world = forward_kinematics(pose);
  const Vec2 way = on_floor(hop.to - hop.from).normalized();
  pose.root += shift;
  for (const Joint ankle : {kLeftAnkle, kRightAnkle}) {
    Vec3 place = world.positions[ankle] + feet;
    const float toes = std::max(0.F, world.positions[ankle].y() - world.positions[ankle + kLeftFoot - kLeftAnkle].y());
    for (int sample = -3; margin > 0 && sample <= 8; ++sample) {
      // A foot begins to rise before it gets to an edge.
      const float ahead = kHop.probe * static_cast<float>(sample);
      const float slack = std::max({0.F, kHop.rising_slope * (ahead - kHop.toe_room), -2 * (ahead + kHop.heel_room)});
      const float ground = hop.relief(on_floor(place) + ahead * way);
      place.y() = std::max(place.y(), ground + std::max(kSoleDepth, toes) + margin - slack);
    }
    solve_limb(pose, ankle, place);
    set_world_rotation(pose, ankle, world.rotations[ankle]);
  }
}

void bend_to_mark(const Anatomy& anatomy, Jump& jump, const Hop& hop) {
  constexpr float kStraightening = 18;  // Frames after the landing.
  constexpr float kMargin = 0.06F;      // Metres under the feet, half way over.
  std::vector<Pose>& poses = jump.motion.poses;
  const Vec3 last = soles_of(forward_kinematics(poses.back()));
  const Vec3 more = at_height(on_floor(hop.to - last), hop.to.y() - hop.from.y());
  for (int frame = jump.lands; frame < jump.motion.frames(); ++frame) {
    const float bent = smoothstep(1 - static_cast<float>(frame - jump.lands) / kStraightening);
    shift_body(poses[frame], more - Vec3(0, bent * kLegsShare * std::max(0.F, more.y()), 0), more, hop, 0);
  }
  const auto centre = [&](int frame) {
    return state_between(anatomy, poses[frame], poses[frame], poses[frame], 1).centre;
  };
  const Vec3 from = centre(jump.leaves - 1);
  const Vec3 to = centre(jump.lands);
  const float seconds = static_cast<float>(jump.lands - jump.leaves + 1) / kTakeFps;
  for (int frame = jump.leaves; frame < jump.lands; ++frame) {
    const float share = static_cast<float>(frame - jump.leaves + 1) / kTakeFps / seconds;
    const Vec3 weight = from + share * (to - from) + Vec3(0, kGravity / 2 * seconds * seconds * share * (1 - share), 0);
    const Vec3 shift = weight - centre(frame);
    const Vec3 feet = shift + Vec3(0, smoothstep(share) * kLegsShare * std::max(0.F, more.y()), 0);
    shift_body(poses[frame], shift, feet, hop, kMargin * std::sin(kPi * share));
    poses[frame].root += weight - centre(frame);
  }
}

}  // namespace

Routine take_hop(Context& context, Hop hop, bool& jumped) {
  constexpr float kOver = 0.08F;  // Metres by which the body's weight clears the highest that it must.
  constexpr int kEntry = 10;      // Frames.
  const Vec2 way = on_floor(hop.to - hop.from).normalized();
  Walk walk;
  walk.tolerance = kHop.take_off_slack;
  walk.destination = [&] { return Spot{on_floor(hop.from), heading_of(way)}; };
  co_await walk_to(context, walk);
  co_await settle(context);

  const float top = std::max({hop.from.y(), hop.to.y(), hop.relief(on_floor(hop.from + hop.to) / 2)});
  const auto fall_time = [](float height) { return std::sqrt(2 * (height + kOver) / kGravity); };
  const bool hurdle = top > std::max(hop.from.y(), hop.to.y());
  const float rise = (hurdle ? 1 : 1 - kLegsShare) * (top - hop.from.y());
  const float seconds = fall_time(rise) + fall_time(hurdle ? rise : top - hop.to.y());
  const auto jump = std::make_shared<Jump>(rehearsed_jump(context, heading_of(way), seconds));
  bend_to_mark(context.anatomy(), *jump, hop);
  std::vector<Pose>& poses = jump->motion.poses;
  poses.insert(poses.begin(), kEntry, Pose(poses.front()));
  for (int frame = 0; frame < kEntry; ++frame)
    poses[frame] = blend(context.body().pose, poses[frame], smoothstep(static_cast<float>(frame) / kEntry));
  std::vector<float> wire;
  if (const Policy* policy = context.repertoire.policy(); policy != nullptr && context.actor.physical()) {
    wire = least_wire(*policy, jump->motion, context.props);
    if (std::ranges::max(wire) > (context.trial_policy != nullptr ? kStrongestWire : 0)) co_return;
  }
  jumped = true;
  context.replan = true;
  for (int frame = 0; frame < jump->motion.frames(); ++frame) {
    context.intend(kHopPrompt);
    context.intent.commitment = kPlanSeconds / 2;
    context.intent.wire = wire.empty() ? 0 : wire[frame];
    context.ask(warps::Replay{{jump, &jump->motion}, frame});
    co_await kNextFrame;
  }
  context.replan = true;
  co_await settle(context);
}

}  // namespace understudy

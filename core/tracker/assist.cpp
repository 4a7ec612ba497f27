#include "core/tracker/assist.h"

namespace understudy {
namespace {

constexpr float kLiftStiffness = 2500;  // N/m.
constexpr float kPullStiffness = 700;   // N/m, across the floor, where some drift does no harm.
constexpr float kPullDamping = 450;     // N s/m.
constexpr float kForceSlack = 130;      // N.
constexpr float kTurnStiffness = 500;   // N m/rad.
constexpr float kTurnDamping = 25;      // N m s/rad.
constexpr float kTorqueSlack = 80;      // N m.
constexpr float kHopelessLag = 2;       // m/s: a body knocked off its plan this fast is let fall.
constexpr float kLyingCentre = 0.1F;    // Metres up to the centre of mass.
constexpr float kKneelingCentre = 0.4F;

Vec3 past_slack(const Vec3& wanted, float slack, float cap) {
  const float size = wanted.norm();
  return size > slack ? Vec3(wanted * (std::min(size - slack, cap) / size)) : Vec3::Zero();
}

/// How the body turns as a whole, about its centre of mass and in world axes.
struct Turning {
  Mat3 inertia = Mat3::Zero();
  Vec3 momentum;
};

Turning turning_of(const Anatomy& anatomy, const BodyState& state) {
  Turning turning{Mat3::Zero(), state.angular_momentum};
  for (const int joint : kLinks) {
    const Link& link = anatomy.links[joint];
    const Mat3 axes = state.world.rotations[joint].toRotationMatrix();
    const Vec3 arm = state.world.positions[joint] + axes * link.centre - state.centre;
    const Mat3 own = axes * link.inertia.asDiagonal() * axes.transpose();
    turning.inertia += own + link.mass * (arm.squaredNorm() * Mat3::Identity() - arm * arm.transpose());
    turning.momentum += own * state.spins[joint];
  }
  return turning;
}

/// 0 where the body touches the floor, and 1 where it is well clear of it.
float aloft(const Anatomy& anatomy, const BodyState& state) {
  constexpr float kGrazing = 0.03F;  // Metres.
  constexpr float kClear = 0.1F;
  return smoothstep((anatomy.lowest_point(state.world) - kGrazing) / (kClear - kGrazing));
}

}  // namespace

Assist assist_toward(const BodyState& body, const Reference& reference, float level) {
  if (level <= 0) return {};
  const BodyState& goal = reference.ahead(0);
  const Quat& turn = reference.placement.rotation;
  const Vec3 offset = reference.placement.to_world(goal.centre) - body.centre;
  const Vec3 lag = turn * goal.centre_velocity - body.centre_velocity;
  level *= smoothstep((kHopelessLag - on_floor(lag).norm()) / (kHopelessLag / 4));
  Vec3 force = offset.cwiseProduct(Vec3(kPullStiffness, kLiftStiffness, kPullStiffness)) + kPullDamping * lag;
  // A body that lies on the floor has no balance to lose, and a pull would only drag it.
  force *= smoothstep((body.centre.y() - kLyingCentre) / (kKneelingCentre - kLyingCentre));
  const Quat twist = turn * goal.pose.rotations[kPelvis] * body.pose.rotations[kPelvis].conjugate();
  const Vec3 torque =
      kTurnStiffness * rotation_vector(twist) + kTurnDamping * (turn * goal.spins[kPelvis] - body.spins[kPelvis]);
  return {past_slack(force, kForceSlack, level * kAssistForceCap),
          past_slack(torque, kTorqueSlack, level * kAssistTorqueCap)};
}

Assist wire_toward(const Anatomy& anatomy, const BodyState& body, const Reference& reference, float level) {
  // Gains are for a unit of mass or inertia, so that a tucked body is steered as steadily as a stretched one.
  constexpr float kWireStiffness = 170;  // 1/s^2, at a level of 1.
  constexpr float kWireDamping = 16;     // 1/s. Much more would ring, since the wire is set once a frame.
  constexpr float kTurnShare = 1.4F;
  constexpr float kSidewaysShare = 0.5F;
  if (level <= 0) return {};
  level = std::min(level, 1.F);
  const BodyState& goal = reference.ahead(0);
  const BodyState& next = reference.ahead(1);
  const Quat& turn = reference.placement.rotation;
  const float softness = std::cbrt(level);
  const float stiffness = kWireStiffness * softness * softness;
  const float damping = kWireDamping * softness;
  const float flying = aloft(anatomy, goal) * aloft(anatomy, next);

  const Vec3 offset = reference.placement.to_world(goal.centre) - body.centre;
  const Vec3 lag = turn * goal.centre_velocity - body.centre_velocity;
  // In a ballistic flight this is zero.
  const Vec3 lift = turn * (next.centre_velocity - goal.centre_velocity) * kTrackerFps + Vec3(0, kGravity, 0);
  const Vec3 pull = stiffness * offset.cwiseProduct(Vec3(kSidewaysShare, 1, kSidewaysShare)) + damping * lag;
  const Vec3 force = past_slack(anatomy.mass() * (pull + flying * lift), 0, level * kWireForceCap);

  const Turning turning = turning_of(anatomy, body);
  const Vec3 twist = rotation_vector(turn * goal.pose.rotations[kPelvis] * body.pose.rotations[kPelvis].conjugate());
  const Vec3 steer = kTurnShare * stiffness * (turning.inertia * twist) +
                     damping * (turn * turning_of(anatomy, goal).momentum - turning.momentum);
  // The force acts on the pelvis, and should not turn the body about its centre of mass.
  const Vec3 lever = body.pose.root + body.pose.rotations[kPelvis] * anatomy.links[kPelvis].centre - body.centre;
  return {force, past_slack(steer - lever.cross(force), 0, std::sqrt(level) * kWireTorqueCap)};
}

}  // namespace understudy

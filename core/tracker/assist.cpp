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

}  // namespace understudy

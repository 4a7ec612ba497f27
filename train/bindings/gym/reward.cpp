#include "train/bindings/gym/reward.h"

#include "core/tracker/observation.h"

namespace understudy {

Verdict judge(const World& world, const Reference& reference, const Assist& assist) {
  constexpr float kLostStray = 0.55F;  // Metres.
  constexpr float kLostPose = 0.24F;
  const BodyState& body = world.body();
  const BodyState& goal = reference.ahead(0);
  const Quat& turn = reference.placement.rotation;
  const auto place_error = [&](int joint) -> Vec3 {
    return turn * (goal.world.positions[joint] - goal.pose.root) - (body.world.positions[joint] - body.pose.root);
  };
  const auto angle_error = [&](int joint) {
    return 2 * (turn * goal.world.rotations[joint] * body.world.rotations[joint].conjugate()).vec().norm();
  };
  const auto height_error = [&](int joint) {
    return std::abs(goal.world.positions[joint].y() - body.world.positions[joint].y());
  };

  float pose = 0;
  float shake = 0;
  for (int joint = 0; joint < kJointCount; ++joint) {
    pose += place_error(joint).norm() / kJointCount;
    shake += (turn * goal.velocities[joint] - body.velocities[joint]).norm() / kJointCount;
  }
  float feet = 0;
  float slip = 0;
  for (const int ankle : {kLeftAnkle, kRightAnkle}) {
    // A foot's clearance counts most: it tells a real step from a shuffle.
    const float clearance = std::max(0.F, world.anatomy().lowest_point(ankle, goal.world)) -
                            world.anatomy().lowest_point(ankle, body.world);
    feet += (0.5F * on_floor(place_error(ankle)).norm() + 1.5F * std::abs(clearance) + 0.1F * angle_error(ankle)) / 2;
    if (world.contact_forces()[ankle].y() > 10) {
      const Vec3 sole = body.world.rotations[ankle] * Vec3(0, -kSoleDepth, world.anatomy().links[ankle].centre.z());
      slip += std::min(1.F, on_floor(body.velocities[ankle] + body.spins[ankle].cross(sole)).norm());
    }
  }
  // A body that has strayed should make up the ground, or its error would only grow.
  constexpr float kCatchingUp = 0.7F;  // m/s for each metre.
  const Vec3 offset = reference.placement.to_world(goal.centre) - body.centre;
  const float stray = offset.norm();
  const float speed = (turn * goal.centre_velocity + kCatchingUp * offset - body.centre_velocity).norm();
  const float tilt = (angle_error(kPelvis) + angle_error(kSpine3)) / 2;
  const float hands = (place_error(kLeftWrist).norm() + place_error(kRightWrist).norm()) / 2;

  const auto near = [](float error, float scale) { return std::exp(-error / scale); };
  const float upright = 0.2F * near(pose, 0.06F) + 0.2F * near(feet, 0.08F) + 0.1F * near(stray, 0.12F) +
                        0.13F * (1 - stray / kLostStray) + 0.13F * near(speed, 0.35F) + 0.13F * near(shake, 0.4F) +
                        0.11F * near(tilt, 0.25F) - 0.08F * slip;
  // Near the floor a plan is only roughly possible, and what counts is to be as high and as upright as it is.
  const float low = 0.15F * near(pose, 0.1F) + 0.08F * near(feet, 0.12F) + 0.12F * near(stray, 0.2F) +
                    0.08F * near(hands, 0.1F) + 0.14F * near(shake, 0.4F) + 0.18F * near(tilt, 0.35F) +
                    0.25F * near(height_error(kPelvis) + height_error(kHead), 0.2F) - 0.03F * slip;
  const float reward = std::lerp(upright, low, arm_freedom(reference)) - 0.5F * assist.force.norm() / kAssistForceCap -
                       0.25F * assist.torque.norm() / kAssistTorqueCap;
  const bool lost = world.diverged() || stray > kLostStray || pose > kLostPose || height_error(kPelvis) > 0.3F ||
                    height_error(kHead) > 0.4F;
  return {world.diverged() ? 0 : std::max(reward, 0.F), pose, lost};
}

}  // namespace understudy

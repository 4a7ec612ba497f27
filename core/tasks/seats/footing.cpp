#include "core/tasks/seats/footing.h"

#include <algorithm>

#include "core/motion/ik.h"

namespace understudy {

Footing footing_of(const Context& context) {
  const Vec2 forward = facing(context.heading());
  const auto spot = [&](Joint ankle) {
    const float ahead = (on_floor(context.at(ankle)) - context.place()).dot(forward);
    return at_height(on_floor(context.at(ankle)) + (std::clamp(ahead, 0.2F, 0.42F) - ahead) * forward,
                     context.actor.level() + kSoleDepth);
  };
  return {spot(kLeftAnkle), spot(kRightAnkle)};
}

void plant_feet(Motion& plan, const Footing& footing) {
  constexpr float kEaseIn = 0.3F;  // Seconds.
  for (int frame = 1; frame < plan.frames(); ++frame) {
    Pose& pose = plan.poses[frame];
    const WorldPose world = forward_kinematics(pose);
    const float share = smoothstep(static_cast<float>(frame) / (plan.fps * kEaseIn));
    for (const Joint ankle : {kLeftAnkle, kRightAnkle}) {
      const Vec3& place = world.positions[ankle];
      solve_limb(pose, ankle, place + share * (footing[ankle - kLeftAnkle] - place));
      set_world_rotation(pose, ankle, world.rotations[ankle].slerp(share, yaw(heading_of(world.rotations[ankle]))));
    }
  }
}

void bring_weight_forward(const Anatomy& anatomy, Motion& plan) {
  constexpr float kBall = 0.08F;   // Metres ahead of the ankles.
  constexpr float kEaseIn = 0.5F;  // Seconds.
  constexpr float kLean = 1.5F;    // Radians for each metre that the hips move.
  for (int frame = 1; frame < plan.frames(); ++frame) {
    Pose& pose = plan.poses[frame];
    const BodyState state = state_between(anatomy, pose, pose, pose, 1);
    const PerJoint<Vec3>& places = state.world.positions;
    const Vec3 forward = at_height(facing(heading_of(pose)), 0);
    const float behind = ((places[kLeftAnkle] + places[kRightAnkle]) / 2 - state.centre).dot(forward) + kBall;
    const float shift = std::clamp(behind, 0.F, 0.15F) * smoothstep(static_cast<float>(frame) / (plan.fps * kEaseIn));
    pose.root += shift * forward;
    pose.rotations[kPelvis] =
        from_rotation_vector(kLean * shift * Vec3::UnitY().cross(forward)) * pose.rotations[kPelvis];
    for (const Joint ankle : {kLeftAnkle, kRightAnkle}) {
      solve_limb(pose, ankle, places[ankle]);
      set_world_rotation(pose, ankle, state.world.rotations[ankle]);
    }
  }
}

}  // namespace understudy

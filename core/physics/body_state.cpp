#include "core/physics/body_state.h"

#include <algorithm>

namespace understudy {

[[gnu::flatten]] void derive(const Anatomy& anatomy, BodyState& state) {
  state.world = forward_kinematics(state.pose);
  const WorldPose& world = state.world;
  state.velocities[kPelvis] = state.root_velocity;
  state.spins[kPelvis] = state.rates[kPelvis];
  for (int joint = 1; joint < kJointCount; ++joint) {
    const int parent = kParent[joint];
    state.velocities[joint] =
        state.velocities[parent] + state.spins[parent].cross(world.positions[joint] - world.positions[parent]);
    state.spins[joint] = state.spins[parent] + world.rotations[parent] * state.rates[joint];
  }

  const PerJoint<Link>& links = anatomy.links;
  float mass = 0;
  Vec3 moment = Vec3::Zero();
  Vec3 momentum = Vec3::Zero();
  Vec3 angular = Vec3::Zero();
  for (const int joint : kLinks) {
    const Vec3 arm = world.rotations[joint] * links[joint].centre;
    const Vec3 place = world.positions[joint] - state.pose.root + arm;
    const Vec3 push = links[joint].mass * (state.velocities[joint] + state.spins[joint].cross(arm));
    mass += links[joint].mass;
    moment += links[joint].mass * place;
    momentum += push;
    angular += place.cross(push);
  }
  state.centre = state.pose.root + moment / mass;
  state.centre_velocity = momentum / mass;
  state.angular_momentum = angular - moment.cross(momentum) / mass;
}

BodyState state_between(const Anatomy& anatomy, const Pose& before, const Pose& now, const Pose& after, float seconds) {
  BodyState state;
  state.pose = now;
  state.root_velocity = (after.root - before.root) / seconds;
  for (int joint = 0; joint < kJointCount; ++joint) {
    state.rates[joint] = rotation_vector(after.rotations[joint] * before.rotations[joint].conjugate()) / seconds;
  }
  derive(anatomy, state);
  return state;
}

std::vector<BodyState> states_of(const Anatomy& anatomy, const Motion& motion) {
  std::vector<BodyState> states;
  states.reserve(motion.poses.size());
  for (int frame = 0; frame < motion.frames(); ++frame) {
    const int before = std::max(frame - 1, 0);
    const int after = std::min(frame + 1, motion.frames() - 1);
    states.push_back(state_between(anatomy, motion.poses[before], motion.poses[frame], motion.poses[after],
                                   static_cast<float>(std::max(after - before, 1)) / motion.fps));
  }
  return states;
}

}  // namespace understudy

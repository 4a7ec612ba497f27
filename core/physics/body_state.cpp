#include "core/physics/body_state.h"

#include <algorithm>

#include "core/physics/tiers.h"

namespace understudy {
namespace {

void derive_in_tiers(const TieredAnatomy& anatomy, BodyState& state) {
  TieredState joints;
  joints.take_joints(state);
  joints.derive(anatomy, state);
}

[[gnu::flatten]] void set_between(const Pose& before, const Pose& now, const Pose& after, float seconds,
                                  BodyState& state) {
  state.pose = now;
  state.root_velocity = (after.root - before.root) / seconds;
  for (int joint = 0; joint < kJointCount; ++joint)
    state.rates[joint] = rotation_vector(after.rotations[joint] * before.rotations[joint].conjugate()) * (1 / seconds);
}

}  // namespace

void derive(const Anatomy& anatomy, BodyState& state) { derive_in_tiers(TieredAnatomy(anatomy), state); }

BodyState state_between(const Anatomy& anatomy, const Pose& before, const Pose& now, const Pose& after, float seconds) {
  BodyState state;
  set_between(before, now, after, seconds, state);
  derive(anatomy, state);
  return state;
}

std::vector<BodyState> states_of(const Anatomy& anatomy, const Motion& motion) {
  const TieredAnatomy links(anatomy);
  std::vector<BodyState> states;
  states.reserve(motion.poses.size());
  BodyState state;
  for (int frame = 0; frame < motion.frames(); ++frame) {
    const int before = std::max(frame - 1, 0);
    const int after = std::min(frame + 1, motion.frames() - 1);
    set_between(motion.poses[before], motion.poses[frame], motion.poses[after],
                static_cast<float>(std::max(after - before, 1)) / motion.fps, state);
    derive_in_tiers(links, state);
    states.push_back(state);
  }
  return states;
}

}  // namespace understudy

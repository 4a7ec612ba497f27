#include "core/acting/seating.h"

#include <algorithm>

#include "core/motion/ik.h"
#include "core/physics/body_state.h"

namespace understudy {

Sitting sitting_of(const Motion& motion) {
  constexpr float kLanded = 0.025F;  // Metres above where the pelvis ends.
  constexpr float kSunk = 0.05F;     // Below where it starts.
  constexpr float kStirred = 0.1F;
  const auto height = [&motion](int frame) { return motion.poses[frame].root.y(); };
  Sitting out;
  while (height(out.touches) > motion.poses.back().root.y() + kLanded) ++out.touches;
  out.descends = out.touches;
  while (out.descends > 0 && height(out.descends) < height(0) - kSunk) --out.descends;
  const WorldPose first = forward_kinematics(motion.poses.front());
  const WorldPose seated = forward_kinematics(motion.poses[out.touches]);
  for (; out.stirs < out.descends; ++out.stirs) {
    const WorldPose world = forward_kinematics(motion.poses[out.stirs + 1]);
    const auto stirred = [&](Joint joint) {
      return (world.positions[joint] - first.positions[joint]).norm() > kStirred;
    };
    if (std::ranges::any_of(std::array{kPelvis, kLeftAnkle, kRightAnkle}, stirred)) break;
  }
  for (const Joint ankle : {kLeftAnkle, kRightAnkle})
    out.steps += (seated.positions[ankle] - first.positions[ankle]).norm();
  return out;
}

void lean_over_feet(const Anatomy& anatomy, Motion& rise, int off, float most) {
  constexpr float kLeanForShift = 5;    // Radians for each metre that the weight must come.
  constexpr float kStraightening = 16;  // Frames.
  const Pose& leaving = rise.poses.at(off);
  const BodyState state = state_between(anatomy, leaving, leaving, leaving, 1);
  const PerJoint<Vec3>& places = state.world.positions;
  const Vec3 forward = at_height(facing(heading_of(leaving)), 0);
  const float behind = ((places[kLeftAnkle] + places[kRightAnkle]) / 2 - state.centre).dot(forward);
  const float own = std::acos((places[kNeck] - places[kPelvis]).normalized().y());
  const float lean = std::clamp(kLeanForShift * behind, 0.F, std::max(0.F, most - own));
  for (int frame = 0; frame < rise.frames(); ++frame) {
    Pose& pose = rise.poses[frame];
    const float share = frame < off ? smoothstep(static_cast<float>(frame) / static_cast<float>(off))
                                    : smoothstep(1 - static_cast<float>(frame - off) / kStraightening);
    const WorldPose world = forward_kinematics(pose);
    pose.rotations[kPelvis] =
        from_rotation_vector(share * lean * Vec3::UnitY().cross(forward)) * pose.rotations[kPelvis];
    for (const Joint ankle : {kLeftAnkle, kRightAnkle}) {
      solve_limb(pose, ankle, world.positions[ankle]);
      set_world_rotation(pose, ankle, world.rotations[ankle]);
    }
  }
}

float heel_room(const Pose& pose) {
  const WorldPose world = forward_kinematics(pose);
  const auto ahead = [&](Joint ankle) {
    return on_floor(world.positions[ankle] - pose.root).dot(facing(heading_of(pose)));
  };
  return std::min(ahead(kLeftAnkle), ahead(kRightAnkle));
}

}  // namespace understudy

#include "core/tasks/warps/warper.h"

#include <algorithm>

#include "core/motion/ik.h"

namespace understudy {

void Warper::touch(int frame, const Toucher& toucher, const TouchGoal& goal) {
  if (goal.weight <= 0) return;
  Pose& bent = pose(frame);
  const Joint joint = toucher.joint;
  Vec3 place = goal.place + goal.carried * bent.root;
  switch (toucher.by) {
    case Toucher::By::Bone:
    case Toucher::By::Sole: {
      const WorldPose world = forward_kinematics(bent);
      const Quat& own = world.rotations[joint];
      solve_limb(bent, joint, world.positions[joint] + goal.weight * (place - world.positions[joint]));
      if (toucher.by == Toucher::By::Sole)
        set_world_rotation(bent, joint, own.slerp(goal.weight, yaw(heading_of(own))));
      break;
    }
    case Toucher::By::Palm:
    case Toucher::By::EasedPalm: {
      const auto bend = toucher.by == Toucher::By::Palm ? place_palm : lay_palm;
      bend(anatomy_, bent, joint, {place, goal.rotation}, goal.weight, toucher.leans);
      place -= goal.rotation * anatomy_.links[joint].centre;
      break;
    }
    case Toucher::By::BracedWrist: {
      Pose laid = bent;
      lay_hand(laid, joint, place, goal.rotation);
      bent = blend(bent, laid, goal.weight);
      break;
    }
  }
  if (goal.weight >= 1) asked_.push_back({joint, seconds(frame), place});
}

void Warper::grasp(int frame, const GraspGoal& goal) {
  take_grip(anatomy_, pose(frame), goal.grip, goal.weight);
  if (goal.weight < 1) return;
  for (const Joint wrist : {kLeftWrist, kRightWrist})
    asked_.push_back({wrist, seconds(frame), goal.grip.wrist_position(anatomy_, wrist)});
}

Unmet Warper::unmet() const {
  Unmet worst{};
  for (const Asked& asked : asked_) {
    const Vec3 place = forward_kinematics(sample(plan_, asked.seconds)).positions[asked.joint];
    worst[asked.joint] = std::max(worst[asked.joint], (asked.place - place).norm());
  }
  return worst;
}

}  // namespace understudy

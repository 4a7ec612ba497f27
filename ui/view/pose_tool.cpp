#include "ui/view/pose_tool.h"

#include "core/figure/shapes.h"
#include "core/motion/ik.h"
#include "core/take/posing.h"
#include "ui/session/pose_edits.h"
#include "ui/view/composition.h"

namespace understudy {
namespace {

constexpr std::array kPoseHandles = {kPelvis, kHead, kLeftWrist, kRightWrist, kLeftAnkle, kRightAnkle};

}  // namespace

std::string PoseTool::hint() const {
  return "Drag a joint, and the body follows; then Refine. Ctrl+drag turns the joint. Shift drags level.";
}

bool PoseTool::press(const Pointer& pointer) {
  grabbed_ = keyed_pose(session_);
  const PerJoint<Vec3> joints = forward_kinematics(grabbed_).positions;
  const std::optional<std::size_t> joint = pointer.grab({joints.begin(), joints.end()});
  if (!joint) return false;
  session_.transport.pause();
  session_.selection.select_joint(static_cast<Joint>(*joint));
  pressed_at_ = pointer.screen;
  gesture_ = session_.editor.new_gesture();
  return true;
}

void PoseTool::drag(const Pointer& pointer) {
  constexpr float kTurnRate = 5;     // Radians for half the viewport's height.
  constexpr float kLongestPull = 5;  // Metres; a ray that grazes the plane would fling the joint farther.
  const Joint joint = session_.selection.joint();
  const WorldPose world = forward_kinematics(grabbed_);
  const Quat view = pointer.camera.rotation();
  Pose pose = grabbed_;
  if (pointer.control) {  // Sideways turns it in the picture's plane, and up and down tips it.
    const Vec2 moved_by = kTurnRate * (pointer.screen - pressed_at_);
    set_world_rotation(pose, joint,
                       from_rotation_vector(view * Vec3(-moved_by.y(), 0, -moved_by.x())) * world.rotations[joint]);
    return key_pose(session_, pose, keyed_part_of(joint), "Turn joint", gesture_);
  }
  const Vec3& held = world.positions[joint];
  const Vec3 normal = pointer.shift ? Vec3::UnitY() : view * Vec3::UnitZ();
  const std::optional<Vec3> from = pointer.camera.ray(pressed_at_).meet(held, normal);
  const std::optional<Vec3> to = pointer.ray().meet(held, normal);
  if (!from || !to || (*to - *from).norm() > kLongestPull) return;
  Vec3 goal = held + *to - *from;
  goal.y() = std::max(goal.y(), std::min(held.y(), kSoleDepth));
  const unsigned parts = pull_joint(pose, joint, goal);
  key_pose(session_, pose, parts, "Pose", gesture_);
}

void PoseTool::erase() {
  change_pose_key(session_, "Delete key", [](PoseKey& key) { key.parts = 0; });
}

void PoseTool::decorate(Shot& shot) const {
  const Pose pose = keyed_pose(session_);
  if (pose_key_now(session_) != nullptr) {  // The key's ghost and the body change places.
    std::swap(shot.body, shot.ghosts.back().mesh);
    shot.ghosts.back().colour = rgb(kChalk);
    shot.ghosts.back().opacity = 0.35F;
  }
  add_skeleton(shot.overlay, pose);
  const WorldPose world = forward_kinematics(pose);
  for (const Joint joint : kPoseHandles) add_sphere(shot.overlay, world.positions[joint], 0.03F, rgb(kOrchid));
  add_sphere(shot.overlay, world.positions[session_.selection.joint()], 0.036F, rgb(kAmber));
}

}  // namespace understudy

#include "core/tasks/warps/grip.h"

#include <algorithm>

#include "core/motion/ik.h"

namespace understudy {
namespace {

constexpr float kFingersDown = radians(42);  // One angle for every height, so that the box stays level.
constexpr float kLowestHead = 0.68F;         // Metres above the ground.
constexpr float kEasyReach = 0.49F;          // Metres from shoulder to wrist.

/// Metres by which the head is too far forward for a stack.
float crowding(const Anatomy& anatomy, const WorldPose& world, const Grip& grip) {
  constexpr float kHeadRoom = 0.15F;  // Metres from the head's middle.
  constexpr float kMostAtOnce = 0.1F;
  const Vec3 head = world.positions[kHead] + world.rotations[kHead] * anatomy.links[kHead].centre - grip.centre;
  const float ahead = on_floor(head).dot(facing(grip.heading)) + grip.depth / 2 + kHeadRoom;
  return grip.tower > 0 ? std::clamp(std::min(ahead, grip.tower + kHeadRoom - head.y()), 0.F, kMostAtOnce) : 0;
}

/// Tips the head back by as much as the chest leans forward.
void raise_chin(Pose& pose, float heading) {
  const Vec3 chest = forward_kinematics(pose).rotations[kSpine3] * Vec3::UnitY();
  const float pitch = std::atan2(on_floor(chest).dot(facing(heading)), chest.y());
  pose.rotations[kNeck] = pose.rotations[kHead] =
      from_rotation_vector(Vec3(-std::clamp(pitch / 2, 0.F, radians(32)), 0, 0));
}

/// Bends hips and knees until the shoulders are within reach of the grip, keeping the feet where they are.
void stoop(const Anatomy& anatomy, Pose& pose, const Grip& grip) {
  constexpr float kDeepGrip = 0.3F;   // Metres.
  constexpr float kMostPull = 0.15F;  // Metres that one pass makes up.
  constexpr float kMostRaise = 0.1F;
  constexpr float kLeanByPull = 1.6F;  // Radians a metre.
  constexpr float kLeanByCrowding = 2.5F;
  constexpr float kAtHips = 0.7F;  // Shares of the lean.
  constexpr float kAtWaist = 0.3F;
  constexpr float kHipsBack = 0.1F;          // Metres a radian, for an upright trunk,
  constexpr float kTrunk = 0.45F;            // which is this long.
  constexpr float kLowestWithStack = 0.36F;  // Metres, of the pelvis.
  constexpr float kLowestHips = 0.4F;
  constexpr float kSinking = 0.5F;  // Of the pull.
  const WorldPose before = forward_kinematics(pose);
  const Vec3 wrists = (grip.wrist_position(anatomy, kLeftWrist) + grip.wrist_position(anatomy, kRightWrist)) / 2;
  const Vec3 left = yaw(grip.heading) * Vec3::UnitX();
  const Vec3 forward = at_height(facing(grip.heading), 0);
  const float ground = std::min(before.positions[kLeftAnkle].y(), before.positions[kRightAnkle].y()) - kSoleDepth;
  bool moved_body = false;
  for (int i = 0; i < (grip.tower > 0 || grip.centre.y() < ground + kDeepGrip ? 12 : 6); ++i) {
    if (grip.tower > 0) raise_chin(pose, grip.heading);
    const WorldPose world = forward_kinematics(pose);
    const Vec3 shoulders = (world.positions[kLeftShoulder] + world.positions[kRightShoulder]) / 2;
    const float excess = std::clamp((wrists - shoulders).norm() - kEasyReach, 0.F, kMostPull);
    // A head that hangs this low is raised, and the knees bend instead.
    const float crowded = std::max(crowding(anatomy, world, grip),
                                   std::clamp(ground + kLowestHead - world.positions[kHead].y(), 0.F, kMostRaise));
    if (excess + crowded == 0) break;
    moved_body = true;
    const Vec3 pull = (wrists - shoulders).normalized() * excess;
    // The hips go back as the trunk goes forward, which keeps the weight over the feet.
    const float lean = kLeanByPull * std::max(0.F, pull.dot(left.cross(shoulders - pose.root).normalized())) -
                       kLeanByCrowding * crowded;
    pose.rotations[kPelvis] = from_rotation_vector(kAtHips * lean * left) * pose.rotations[kPelvis];
    pose.rotations[kSpine1] = from_rotation_vector(Vec3(kAtWaist * lean, 0, 0)) * pose.rotations[kSpine1];
    pose.root -= kHipsBack * lean * (shoulders.y() - pose.root.y()) / kTrunk * forward;
    pose.root.y() = std::max(std::min(pose.root.y(), ground + (grip.tower > 0 ? kLowestWithStack : kLowestHips)),
                             pose.root.y() + kSinking * std::min(0.F, pull.y()));
  }
  if (!moved_body) return;
  for (const Joint ankle : {kLeftAnkle, kRightAnkle}) {
    solve_limb(pose, ankle, before.positions[ankle]);
    set_world_rotation(pose, ankle, before.rotations[ankle]);
  }
}

/// Swings the elbow down and back, but far enough out that the forearm clears the box and only the palm touches it.
void place_elbow(Pose& pose, Joint wrist, float heading) {
  constexpr float kClear = 0.06F;    // Metres farther out than the wrist.
  constexpr float kLeastOut = 0.4F;  // Sines of the angle by which it is swung out.
  constexpr float kMostOut = 0.9F;
  const int elbow = kParent[wrist];
  const auto shoulder = static_cast<Joint>(kParent[elbow]);
  const WorldPose world = forward_kinematics(pose);
  const Vec3 arm = world.positions[wrist] - world.positions[shoulder];
  const Vec3 axis = arm.normalized();
  const Vec3 upper = world.positions[elbow] - world.positions[shoulder];
  const Vec3 bend = upper - axis * axis.dot(upper);
  const Vec3 left = yaw(heading) * Vec3::UnitX();
  const Vec3 out = wrist == kLeftWrist ? left : Vec3(-left);
  const Vec3 under = axis.cross(-left).normalized();
  const Vec3 aside = (out - axis * axis.dot(out)).normalized();
  const float needed = (arm - (upper - bend)).dot(out) + kClear;
  const float sine = std::clamp(needed / std::max(bend.norm() * aside.dot(out), 1e-3F), kLeastOut, kMostOut);
  const Vec3 wanted = sine * aside + std::sqrt(1 - sine * sine) * under;
  const float swivel = std::atan2(axis.dot(bend.cross(wanted)), bend.dot(wanted));
  set_world_rotation(pose, shoulder, from_rotation_vector(swivel * axis) * world.rotations[shoulder]);
}

}  // namespace

Quat Grip::hand_rotation(Joint wrist) const {
  // From the T-pose: the arm swings forward, rolls its palm inward, and tips its fingers down.
  const float side = wrist == kLeftWrist ? 1 : -1;
  return yaw(heading) * from_rotation_vector(Vec3(kFingersDown - tilt, 0, 0)) *
         from_rotation_vector(Vec3(0, 0, -side * kPi / 2)) * yaw(-side * kPi / 2);
}

Vec3 Grip::wrist_position(const Anatomy& anatomy, Joint wrist) const {
  const Link& hand = anatomy.links[wrist];
  return centre + hand_rotation(wrist) * (Vec3(0, width / 2 + hand.half.y(), 0) - hand.centre);
}

float tilt_of_grip(const WorldPose& world) {
  return kFingersDown - std::asin(std::clamp(-(world.rotations[kLeftWrist] * Vec3::UnitX()).y(), -1.F, 1.F));
}

void brace(Pose& pose, float burden) {
  constexpr float kMostLean = radians(9);
  if (burden <= 0) return;
  const WorldPose world = forward_kinematics(pose);
  const float heading = heading_of(pose);
  const Vec3 trunk = world.positions[kNeck] - world.positions[kSpine1];
  const float excess = std::atan2(on_floor(trunk).dot(facing(heading)), trunk.y()) + burden * kMostLean;
  const float lean = smoothstep(2 * burden) * std::clamp(excess, 0.F, 2 * kMostLean);
  const Quat back = from_rotation_vector(-lean * (yaw(heading) * Vec3::UnitX()));
  set_world_rotation(pose, kSpine1, back * world.rotations[kSpine1]);
  set_world_rotation(pose, kNeck, world.rotations[kNeck]);
}

void take_grip(const Anatomy& anatomy, Pose& pose, const Grip& grip, float weight) {
  if (weight <= 0) return;
  Pose gripping = pose;
  stoop(anatomy, gripping, grip);
  for (const Joint wrist : {kLeftWrist, kRightWrist}) {
    lay_hand(gripping, wrist, grip.wrist_position(anatomy, wrist), grip.hand_rotation(wrist));
    place_elbow(gripping, wrist, grip.heading);
    set_world_rotation(gripping, wrist, grip.hand_rotation(wrist));
  }
  pose = blend(pose, gripping, weight);
}

}  // namespace understudy

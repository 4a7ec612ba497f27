#include "core/take/posing.h"

#include <algorithm>
#include <bit>

#include "core/motion/ik.h"

namespace understudy {
namespace {

/// Turns `pivot` by a share of what would point `joint` at `goal`.
void aim_at(Pose& pose, Joint pivot, Joint joint, const Vec3& goal, float share) {
  const WorldPose world = forward_kinematics(pose);
  const Vec3& centre = world.positions[pivot];
  const Quat turn = rotation_between(world.positions[joint] - centre, goal - centre);
  set_world_rotation(pose, pivot, from_rotation_vector(share * rotation_vector(turn)) * world.rotations[pivot]);
}

/// Shares a bend among the joints of the spine below `joint`, each within what a back can do.
void bend_spine(Pose& pose, Joint joint, const Vec3& goal, float share) {
  constexpr float kMostBend = radians(40);
  for (const Joint pivot : {kSpine1, kSpine2, kSpine3, kNeck}) {
    if (pivot >= joint || (pivot == kNeck && joint != kHead)) break;
    const float most = std::max(kMostBend, rotation_vector(pose.rotations[pivot]).norm());
    aim_at(pose, pivot, joint, goal, share);
    const Vec3 bend = rotation_vector(pose.rotations[pivot]);
    if (bend.norm() > most) pose.rotations[pivot] = from_rotation_vector(bend * most / bend.norm());
  }
}

unsigned pull_hand(Pose& pose, Joint wrist, const Vec3& goal) {
  constexpr float kReached = 0.01F;  // Metres.
  constexpr int kMostLeans = 12;
  const Quat hand = pose.rotations[wrist];
  unsigned parts = keyed_part_of(wrist);
  solve_limb(pose, wrist, goal);
  for (int lean = 0; lean < kMostLeans; ++lean) {
    const WorldPose world = forward_kinematics(pose);
    const Vec3 left = goal - world.positions[wrist];
    if (left.norm() < kReached) break;
    const auto shoulder = static_cast<Joint>(kParent[kParent[wrist]]);
    bend_spine(pose, shoulder, world.positions[shoulder] + left, 0.25F);
    solve_limb(pose, wrist, goal);
    parts |= kKeyedTrunk;
  }
  pose.rotations[wrist] = hand;  // A hand that kept its way in the world would twist off a raised arm.
  return parts;
}

}  // namespace

std::string_view keyed_part_name(KeyedPart part) {
  constexpr std::array<std::string_view, 4> kPartNames = {"legs", "trunk", "left_arm", "right_arm"};
  return kPartNames[std::countr_zero(static_cast<unsigned>(part))];
}

KeyedPart keyed_part_of(int joint) {
  for (; joint != kPelvis; joint = kParent[joint]) {
    if (joint == kLeftCollar) return kKeyedLeftArm;
    if (joint == kRightCollar) return kKeyedRightArm;
    if (joint == kSpine1) return kKeyedTrunk;
  }
  return kKeyedLegs;
}

Pose with_parts(Pose base, const Pose& other, unsigned parts, float weight) {
  const Pose mixed = weight < 1 ? blend(base, other, weight) : other;
  if ((parts & kKeyedLegs) != 0) base.root = mixed.root;
  for (int joint = 0; joint < kJointCount; ++joint) {
    if ((parts & keyed_part_of(joint)) != 0) base.rotations[joint] = mixed.rotations[joint];
  }
  return base;
}

Pose offset_by(Pose pose, const Pose& from, const Pose& to, float weight) {
  pose.root += weight * (to.root - from.root);
  for (int joint = 0; joint < kJointCount; ++joint) {
    const Vec3 turn = rotation_vector(to.rotations[joint] * from.rotations[joint].conjugate());
    pose.rotations[joint] = (from_rotation_vector(weight * turn) * pose.rotations[joint]).normalized();
  }
  return pose;
}

float pose_distance(const Pose& a, const Pose& b) { return pose_miss(a, {0, b, kKeyedBody, 0}); }

float pose_miss(const Pose& pose, const PoseKey& key) {
  const WorldPose reached = forward_kinematics(pose);
  const WorldPose wanted = forward_kinematics(with_parts(pose, key.pose, key.parts));
  float sum = 0;
  int count = 0;
  for (int joint = 0; joint < kJointCount; ++joint) {
    if ((key.parts & keyed_part_of(joint)) == 0) continue;
    sum += (wanted.positions[joint] - reached.positions[joint]).norm();
    ++count;
  }
  return sum / static_cast<float>(std::max(count, 1));
}

Start place_of(const Pose& pose) { return {on_floor(pose.root), heading_of(pose)}; }

Pose placed_at(const Pose& pose, const Start& place) {
  Pose out = moved(pose, place.heading - heading_of(pose), Vec3::Zero());
  out.root = at_height(place.position, pose.root.y());
  return out;
}

Pose opening_pose(const Scene& scene) {
  return opening_pose(Role{.billing = {}, .start = scene.start, .poses = scene.poses});
}

Pose opening_pose(const Role& role) {
  constexpr float kFirstFrame = 1.F / 60;  // Seconds: nearer to the first frame than to the second.
  Pose pose = moved(standing_pose(), role.start.heading, at_height(role.start.position, 0));
  for (const PoseKey& key : role.poses) {
    if (key.at < kFirstFrame) pose = with_parts(pose, key.pose, key.parts);
  }
  return pose;
}

unsigned pull_joint(Pose& pose, Joint joint, const Vec3& goal) {
  const WorldPose world = forward_kinematics(pose);
  const Vec3 shift = goal - world.positions[joint];
  const auto parent = static_cast<Joint>(kParent[joint]);
  switch (std::min(joint, static_cast<Joint>(kMirror[joint]))) {
    case kPelvis:
    case kLeftHip:
    case kSpine1:
      pose.root += shift;
      for (const Joint ankle : {kLeftAnkle, kRightAnkle}) solve_limb(pose, ankle, world.positions[ankle]);
      return kKeyedLegs;
    case kLeftAnkle:
      solve_limb(pose, joint, goal);
      return kKeyedLegs;
    case kLeftFoot:
      solve_limb(pose, parent, world.positions[parent] + shift);
      return kKeyedLegs;
    case kLeftKnee:
    case kLeftElbow:
      aim_at(pose, parent, joint, goal, 1);
      return keyed_part_of(joint);
    case kLeftWrist:
      return pull_hand(pose, joint, goal);
    default:
      for (int pass = 0; pass < 8; ++pass) bend_spine(pose, joint, goal, 0.35F);
      return kKeyedTrunk;
  }
}

}  // namespace understudy

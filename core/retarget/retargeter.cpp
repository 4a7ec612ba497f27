#include "core/retarget/retargeter.h"

#include <algorithm>

#include "core/retarget/finger_map.h"
#include "core/retarget/rig_pose.h"

namespace understudy {
namespace {

/// How far the lower of heel and ball lies under the ankle.
float sole_drop(const Quat& foot, float height, float ball) {
  const float heel = ball * kHeelReach / kBallReach;
  return -std::min((foot * Vec3(0, -height, heel)).y(), (foot * Vec3(0, -height, ball)).y());
}

}  // namespace

Retargeter::Retargeter(const Character& character, const BoneMap& map)
    : fingers_(character.bones, match_fingers(character.bones, map)) {
  const std::vector<Transform> bones = rest_in_world(character);
  const RigPose rig(bones, map);
  WorldPose rest{{}, rig.actor_rotations(true)};
  // A joint with no bone adds no length: the next one that has a bone hangs from the last that has.
  for (int joint = 0; joint < kJointCount; ++joint) {
    rest.positions[joint] = rig.has(joint) ? rig.at(joint) : rest.positions[kParent[joint]];
    int above = kParent[joint];
    while (above > 0 && !rig.has(above)) above = kParent[above];
    offsets_[joint] = Vec3::Zero();
    if (above >= 0)
      offsets_[joint] = rest.rotations[above].conjugate() * (rest.positions[joint] - rest.positions[above]);
    anchors_[joint] = above;
  }
  attach_bones(character, map, rest);
  measure_feet(character, rest);
  measure_head_and_hands(character, rest);
  measure_trunk(character, rest);
  // Legs that were spread only to be skinned are no stance.
  constexpr float kWidestSplay = 0.08F;  // Metres outside the hip.
  const float hip = rig.across(kLeftHip).norm() / 2;
  stance_ =
      std::clamp(rig.across(kLeftAnkle).x() / 2, hip / 2, hip + kWidestSplay) - actor_skeleton().offsets[kLeftHip].x();
}

int Retargeter::joint_of(const Influence& influence) const {
  return attachments_[influence.bones[std::ranges::max_element(influence.weights) - influence.weights.begin()]].joint;
}

Eigen::AlignedBox3f Retargeter::skin_bounds(const Character& character, const WorldPose& rest, Joint first,
                                            Joint second) const {
  const Transform frame{rest.positions[first], rest.rotations[first]};
  Eigen::AlignedBox3f bounds;
  for (std::size_t vertex = 0; vertex < character.influences.size(); ++vertex) {
    const int joint = joint_of(character.influences[vertex]);
    if (joint == first || joint == second) bounds.extend(frame.to_local(character.mesh.positions[vertex]));
  }
  return bounds;
}

void Retargeter::measure_feet(const Character& character, const WorldPose& rest) {
  const Transform ankle{rest.positions[kLeftAnkle], rest.rotations[kLeftAnkle]};
  const Eigen::AlignedBox3f foot = skin_bounds(character, rest, kLeftAnkle, kLeftFoot).extend(Vec3::Zero());
  const auto plausible = [](float length) { return length > 0.015F && length < 0.35F; };
  const Vec3& toe = offsets_[kLeftFoot];
  // Each is more to be trusted than the last: the toe joint, the floor that the rig stands on, and the skin.
  for (const float height : {-1.3F * toe.y(), ankle.position.y(), -foot.min().y()}) {
    if (plausible(height) && height >= -toe.y() - 0.01F) ankle_height_ = height;
  }
  for (const float ahead : {0.7F * foot.max().z(), toe.z()}) {
    if (plausible(ahead)) ball_reach_ = ahead;
  }
}

/// The ball of the foot goes where the actor's is, but for the stance, and the sole is as high above the floor.
Vec3 Retargeter::ankle_goal(const WorldPose& actor, Joint ankle) const {
  const Quat& foot = actor.rotations[ankle];
  const float outward = ankle == kLeftAnkle ? stance_ : -stance_;
  Vec3 goal = actor.positions[ankle] + foot * Vec3(outward, ankle_height_ - kSoleDepth, kBallReach - ball_reach_);
  goal.y() = actor.positions[ankle].y() - sole_drop(foot, kSoleDepth, kBallReach) +
             sole_drop(foot, ankle_height_, ball_reach_);
  return goal;
}

float Retargeter::limb_length(Joint end) const { return offsets_[end].norm() + offsets_[kParent[end]].norm(); }

void Retargeter::place_joint(WorldPose& body, int joint) const {
  const int above = anchors_[joint];
  body.positions[joint] = body.positions[above] + body.rotations[above] * offsets_[joint];
}

Vec3 Retargeter::pelvis_position(const WorldPose& actor) const {
  constexpr float kDeepestDip = 0.15F;  // Metres.
  const Quat& turn = actor.rotations[kPelvis];
  const Vec3 hips = (actor.positions[kLeftHip] + actor.positions[kRightHip]) / 2;
  Vec3 pelvis = hips - turn * (offsets_[kLeftHip] + offsets_[kRightHip]) / 2;

  // On its feet the body rides as high as its own legs carry it. Seated or lying, it stays on its support.
  const float above_feet = hips.y() - std::min(actor.positions[kLeftAnkle].y(), actor.positions[kRightAnkle].y());
  const float standing = smoothstep((above_feet / actor_skeleton().leg_length() - 0.5F) / 0.4F);
  const float longer = (limb_length(kLeftAnkle) + limb_length(kRightAnkle)) / 2 / actor_skeleton().leg_length();
  pelvis.y() += standing * ((longer - 1) * above_feet + ankle_height_ - kSoleDepth);

  // It dips as far as a foot on the floor needs, so that no knee is straighter than the actor's by much.
  float dip = 0;
  for (const Joint ankle : {kLeftAnkle, kRightAnkle}) {
    const int hip = kParent[kParent[ankle]];
    const float stretch = (actor.positions[ankle] - actor.positions[hip]).norm() / actor_skeleton().leg_length();
    const float length = limb_length(ankle) * std::min(stretch + (1 - stretch) / 2, 1.F);
    const Vec3 leg = pelvis + turn * offsets_[hip] - ankle_goal(actor, ankle);
    const float excess = leg.y() - std::sqrt(std::max(length * length - on_floor(leg).squaredNorm(), 0.F));
    const float lift = actor.positions[ankle].y() - sole_drop(actor.rotations[ankle], kSoleDepth, kBallReach);
    dip = std::max(dip, std::min(excess, kDeepestDip) * (1 - smoothstep((lift - 0.02F) / 0.15F)));
  }
  pelvis.y() -= dip * smoothstep(above_feet / 0.3F - 0.3F);
  return pelvis;
}

void Retargeter::reach(WorldPose& body, Joint end, const Vec3& goal, const Vec3& hinge) const {
  const int middle = kParent[end];
  const int top = kParent[middle];
  const float first = offsets_[middle].norm();
  const float second = offsets_[end].norm();
  const Vec3 toward = goal - body.positions[top];
  const float distance = std::clamp(toward.norm(), std::abs(first - second) + 1e-3F, first + second + 1e-3F);
  const Vec3 along = toward.normalized();
  const Vec3 outward = along.cross(hinge).normalized();
  const float cosine =
      std::clamp((first * first + distance * distance - second * second) / (2 * first * distance), -1.F, 1.F);
  const Vec3 upper = first * (cosine * along + std::sqrt(1 - cosine * cosine) * outward);
  body.rotations[top] = rotation_between(body.rotations[top] * offsets_[middle], upper) * body.rotations[top];
  body.rotations[middle] =
      rotation_between(body.rotations[middle] * offsets_[end], distance * along - upper) * body.rotations[middle];
}

std::vector<Transform> Retargeter::operator()(const Pose& pose, const Hands& hands) const {
  const WorldPose actor = forward_kinematics(pose);
  WorldPose body = actor;
  body.positions[kPelvis] = pelvis_position(actor);
  for (int joint = 1; joint < kJointCount; ++joint) {
    place_joint(body, joint);
    if (joint != kLeftHip && joint != kRightHip) continue;
    const Joint ankle = joint == kLeftHip ? kLeftAnkle : kRightAnkle;
    reach(body, ankle, ankle_goal(actor, ankle), body.rotations[joint] * Vec3::UnitX());
  }
  for (int side = 0; side < 2; ++side) clear_trunk(body, actor, side);
  keep_hand_contacts(body, actor, hands);
  std::vector<Transform> bones;
  bones.reserve(attachments_.size());
  for (const Attachment& bone : attachments_) bones.push_back(placed(bone, body));
  fingers_.shape(bones, hands);
  return bones;
}

}  // namespace understudy

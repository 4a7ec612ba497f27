#include <algorithm>

#include "core/retarget/bone_label.h"
#include "core/retarget/retargeter.h"
#include "core/retarget/rig_pose.h"

namespace understudy {
namespace {

/// The limb's end that an engine's IK bone stands for, or -1. Unreal's ik_hand_gun goes with the right hand.
int joint_of_ik_bone(const BoneLabel& label) {
  const int side = label.side == BoneLabel::Side::Left ? 0 : 1;
  const auto says = [&label](std::string_view word) { return label.last_two.find(word) != std::string::npos; };
  if (!label.ik || says("pole") || (label.side == BoneLabel::Side::Middle && !says("gun"))) return -1;
  return says("hand") ? kLeftWrist + side : says("foot") ? kLeftAnkle + side : -1;
}

/// Radians by which a joint is rolled about an axis of its parent's frame.
float roll_of(const WorldPose& body, int joint, const Vec3& axis) {
  const Quat local = body.rotations[kParent[joint]].conjugate() * body.rotations[joint];
  const float roll = wrapped(2 * std::atan2(local.vec().dot(axis), local.w()));
  // It fades where it is about to wrap, or the limb has swung so far that it means nothing.
  return roll * smoothstep((kPi - std::abs(roll)) / radians(30)) *
         smoothstep(std::hypot(local.vec().dot(axis), local.w()) / 0.25F);
}

}  // namespace

void Retargeter::attach_bones(const Character& character, const BoneMap& map, const WorldPose& rest) {
  constexpr float kCoincident = 0.02F;  // Metres.
  const std::vector<Transform> bones = rest_in_world(character);
  for (int bone = 0; bone < std::ssize(bones); ++bone) {
    const int parent = character.bones[bone].parent;
    const BoneLabel label = label_of(character.bones[bone].name);
    int joint = static_cast<int>(std::ranges::find(map, bone) - map.begin());
    Transform place = bones[bone];
    if (joint == kJointCount) {
      joint = parent < 0 ? -1 : attachments_[parent].joint;
      const auto distance = [&](int to) { return map[to] < 0 ? 1e9F : (rest.positions[to] - place.position).norm(); };
      int nearest = kPelvis;
      for (int other = 1; other < kJointCount; ++other) nearest = distance(other) < distance(nearest) ? other : nearest;
      const bool loose = std::ranges::none_of(map, [&](int own) { return is_above(character.bones, own, bone); });
      if (is_above(character.bones, bone, map[kPelvis]) || (loose && label.ik && label.last == "root")) {
        joint = -1;
      } else if (const int end = joint_of_ik_bone(label); end >= 0) {
        joint = end;
        // Unreal's are to lie on their limbs, in whatever pose they were left.
        if (character.bones[bone].name.starts_with("ik_")) place = bones[map[end]];
      } else if (loose && (joint < 0 || (distance(nearest) < kCoincident && distance(joint) > kCoincident))) {
        joint = nearest;  // Controls, and bones that an exporter cut loose, go with whatever they lie beside.
      }
    }
    const Transform frame = joint < 0 ? Transform() : Transform{rest.positions[joint], rest.rotations[joint]};
    attachments_.push_back({joint, {frame.to_local(place.position), frame.rotation.conjugate() * place.rotation}});
  }
  for (const Limb& limb : actor_limbs()) {
    share_roll(character, map, limb.top, limb.middle);
    share_roll(character, map, limb.middle, limb.end);
  }
}

/// Skin that rolls all at once at a joint pinches. So along an upper arm or a thigh its own roll comes in gradually,
/// and along a forearm or a shin its own and the hand's or the foot's do.
void Retargeter::share_roll(const Character& character, const BoneMap& map, Joint from, Joint to) {
  const bool lower = to == kLeftWrist || to == kRightWrist || to == kLeftAnkle || to == kRightAnkle;
  const Vec3 span = offsets_[to];
  bool any = false;
  for (int bone = 0; bone < std::ssize(attachments_); ++bone) {
    Attachment& own = attachments_[bone];
    if (own.joint != from || bone == map[from]) continue;
    const Bone& source = character.bones[bone];
    const float along = std::clamp(own.local.position.dot(span) / span.squaredNorm(), 0.F, 1.F);
    const bool on_the_line = (own.local.position - along * span).norm() < span.norm() / 8;
    if (on_the_line && (label_of(source.name).twists || is_above(character.bones, bone, map[to]))) {
      own.next = to;
      own.rolls = {along - 1, lower ? along : 0};
      any = true;
    } else if (source.parent >= 0 && attachments_[source.parent].joint == from) {
      own.next = attachments_[source.parent].next;
      own.rolls = attachments_[source.parent].rolls;
    }
  }
  if (!any || !lower) return;
  attachments_[map[from]].next = to;
  attachments_[map[from]].rolls = {-1, 0};
}

Transform Retargeter::placed(const Attachment& bone, const WorldPose& body) const {
  Transform frame = bone.joint < 0 ? Transform() : Transform{body.positions[bone.joint], body.rotations[bone.joint]};
  if (bone.next >= 0) {
    const Vec3 axis = offsets_[bone.next].normalized();
    const Vec2 rolls(roll_of(body, bone.joint, axis), roll_of(body, bone.next, axis));
    frame.rotation *= from_rotation_vector(bone.rolls.dot(rolls) * axis);
  }
  return {frame.to_world(bone.local.position), (frame.rotation * bone.local.rotation).normalized()};
}

std::vector<int> Retargeter::unmoved_bones() const {
  std::vector<int> bones;
  for (int bone = 0; bone < std::ssize(attachments_); ++bone) {
    if (attachments_[bone].joint < 0) bones.push_back(bone);
  }
  return bones;
}

}  // namespace understudy

#pragma once

#include <vector>

#include "core/figure/fingers.h"
#include "core/retarget/bone_map.h"
#include "core/retarget/trunk.h"

namespace understudy {

/// Poses an upright character like the actor: with the actor's rotations, with its feet stepping as the actor's do, and
/// with its hands on whatever the actor's touch.
class Retargeter {
 public:
  /// The character is in metres, faces +Z, and has legs about as long as the actor's.
  Retargeter(const Character& character, const BoneMap& map);

  /// The world transform of each bone.
  [[nodiscard]] std::vector<Transform> operator()(const Pose& pose, const Hands& hands) const;

  /// From an ankle down to the sole, metres.
  [[nodiscard]] float ankle_height() const { return ankle_height_; }

  /// The bones that stay where they rest: those that hold the pelvis, and the roots of IK bones.
  [[nodiscard]] std::vector<int> unmoved_bones() const;

 private:
  /// A bone is fixed in the frame of one of the actor's joints, or in the world's if `joint` is -1.
  struct Attachment {
    int joint = -1;
    Transform local;
    int next = -1;              ///< Of a twist bone: the joint at the far end of its part of the limb.
    Vec2 rolls = Vec2::Zero();  ///< The shares that it takes on of the roll at `joint` and at `next`.
  };

  /// Where a palm should be, and how much that matters, 0 to 1.
  struct Contact {
    Vec3 place;
    float firmness = 0;
  };

  /// The joint that a vertex mostly moves with, or -1.
  [[nodiscard]] int joint_of(const Influence& influence) const;
  /// Around the skin that moves with either joint, in the first one's frame.
  [[nodiscard]] Eigen::AlignedBox3f skin_bounds(const Character& character, const WorldPose& rest, Joint first,
                                                Joint second) const;
  void measure_feet(const Character& character, const WorldPose& rest);
  [[nodiscard]] Vec3 ankle_goal(const WorldPose& actor, Joint ankle) const;
  [[nodiscard]] float limb_length(Joint end) const;
  [[nodiscard]] Vec3 pelvis_position(const WorldPose& actor) const;
  void place_joint(WorldPose& body, int joint) const;
  /// Turns a limb's two bones so that `end` comes to `goal`, bending it about `hinge`. World space.
  void reach(WorldPose& body, Joint end, const Vec3& goal, const Vec3& hinge) const;

  // In retargeter_helpers.cpp.
  void attach_bones(const Character& character, const BoneMap& map, const WorldPose& rest);
  void share_roll(const Character& character, const BoneMap& map, Joint from, Joint to);
  [[nodiscard]] Transform placed(const Attachment& bone, const WorldPose& body) const;

  // In retargeter_arms.cpp.
  void measure_trunk(const Character& character, const WorldPose& rest);
  void clear_trunk(WorldPose& body, const WorldPose& actor, int side) const;
  void measure_head_and_hands(const Character& character, const WorldPose& rest);
  [[nodiscard]] Vec3 palm_of(const WorldPose& body, int side) const;
  [[nodiscard]] Contact head_contact(const WorldPose& actor, const WorldPose& body, const Vec3& palm) const;
  void lean(WorldPose& body, const std::array<Contact, 2>& contacts) const;
  void keep_hand_contacts(WorldPose& body, const WorldPose& actor, const Hands& hands) const;

  PerJoint<int> anchors_{};  ///< Each joint's nearest ancestor that has a bone.
  PerJoint<Vec3> offsets_;   ///< From there to the joint, in the T-pose.
  std::vector<Attachment> attachments_;
  float ankle_height_ = kSoleDepth;
  float ball_reach_ = kBallReach;  ///< Metres ahead of the ankle.
  float stance_ = 0;               ///< Metres by which each foot stands farther out than the actor's.
  Vec3 head_centre_;               ///< From the head's joint.
  Vec3 head_half_;
  float hand_size_ = 1;  ///< Times the actor's.
  WorldPose rest_;
  Trunk trunk_;
  Fingers fingers_;
};

}  // namespace understudy

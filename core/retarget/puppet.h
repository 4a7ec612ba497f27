#pragma once

#include <vector>

#include "core/motion/pose.h"
#include "core/retarget/bone_map.h"

namespace understudy {

/// Poses an upright character like the actor: with the actor's rotations, and with its feet where the actor's are.
class Puppet {
 public:
  /// The character is in metres, faces +Z, and has legs about as long as the actor's.
  Puppet(const Character& character, const BoneMap& map);

  /// The world transform of each bone.
  [[nodiscard]] std::vector<Transform> operator()(const Pose& pose) const;

  /// From an ankle down to the sole, metres.
  [[nodiscard]] float ankle_height() const { return ankle_height_; }

 private:
  /// A bone is fixed in the frame of one of the actor's joints, or in the world's if `joint` is -1.
  struct Attachment {
    int joint = -1;
    Transform local;
  };

  void attach_bones(const Character& character, const BoneMap& map, const WorldPose& rest);
  void measure_feet(const Character& character, const WorldPose& rest);
  [[nodiscard]] Vec3 ankle_goal(const WorldPose& actor, Joint ankle) const;
  [[nodiscard]] float leg_length(Joint ankle) const;
  [[nodiscard]] Vec3 pelvis_position(const WorldPose& actor) const;
  void reach(WorldPose& body, Joint ankle, const Vec3& goal) const;

  PerJoint<int> anchors_{};  ///< Each joint's nearest ancestor that has a bone.
  PerJoint<Vec3> offsets_;   ///< From there to the joint, in the T-pose.
  std::vector<Attachment> attachments_;
  float ankle_height_ = kSoleDepth;
  float ball_reach_ = kBallReach;  ///< Metres ahead of the ankle.
};

}  // namespace understudy

#pragma once

#include "core/motion/motion.h"
#include "core/tasks/warps/grip.h"

namespace understudy {

/// What makes a contact, and how its limb is bent to it.
struct Toucher {
  enum class By {
    Bone,         ///< The joint itself, which stays turned as it is.
    Sole,         ///< The ankle, with its foot flat.
    Palm,         ///< From the arm as it was planned. See place_palm.
    EasedPalm,    ///< With the elbow where the wrist is easiest, as to take hold of a thing. See lay_palm.
    BracedWrist,  ///< With the elbow down, as to bear a force. See lay_hand.
  };

  Joint joint = kRightWrist;  ///< A wrist or an ankle.
  By by = By::Bone;
  bool leans = false;  ///< The back helps a palm that falls short.
};

/// Where that should be at one moment. World space, metres.
struct TouchGoal {
  Vec3 place = Vec3::Zero();
  float weight = 1;                  ///< From 0, as planned, to 1, in contact.
  Quat rotation = Quat::Identity();  ///< Of the wrist. A bone or a sole has no use for it.
  /// This times the planned pelvis's position is added to `place`. So zero is a place in the room, the identity one
  /// that goes with the body, and a projection one that slides along a line or a surface as the body does.
  Mat3 carried = Mat3::Zero();
};

/// Where both palms should be at one moment.
struct GraspGoal {
  Grip grip;
  float weight = 1;  ///< From 0, as planned, to 1, in contact.
};

/// For each joint, the most metres by which a plan misses a contact that has its whole weight. 0 if it has none.
using Unmet = PerJoint<float>;

/// Bends the frames of a plan to contacts, and remembers them.
class Warper {
 public:
  /// Both must outlive this.
  Warper(const Anatomy& anatomy, Motion& plan) : anatomy_(anatomy), plan_(plan) {}

  [[nodiscard]] const Anatomy& anatomy() const { return anatomy_; }
  [[nodiscard]] Motion& plan() { return plan_; }
  [[nodiscard]] int frames() const { return plan_.frames(); }
  [[nodiscard]] Pose& pose(int frame) { return plan_.poses[frame]; }
  /// From the plan's first frame.
  [[nodiscard]] float seconds(int frame) const { return static_cast<float>(frame) / plan_.fps; }

  void touch(int frame, const Toucher& toucher, const TouchGoal& goal);
  void grasp(int frame, const GraspGoal& goal);
  /// Of the plan as it is now, so it counts what a later warp has undone.
  [[nodiscard]] Unmet unmet() const;

 private:
  struct Asked {
    Joint joint;
    float seconds;
    Vec3 place;  ///< Of the joint itself.
  };

  const Anatomy& anatomy_;
  Motion& plan_;
  std::vector<Asked> asked_;
};

}  // namespace understudy

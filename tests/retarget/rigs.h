#pragma once

#include <string>
#include <vector>

#include "core/retarget/clip.h"

namespace understudy {

/// How one tool names a humanoid. The limbs' names have % for the side. An empty name means no such bone.
struct Naming {
  std::string tool;
  std::string left;
  std::string right;
  std::vector<std::string> trunk;  ///< Pelvis, three spine bones, neck and head.
  std::vector<std::string> leg;    ///< Thigh, shin, foot and toes.
  std::vector<std::string> arm;    ///< Collar, upper arm, forearm and hand.
  /// Bones that stand for nothing, each with the joint that it hangs from.
  std::vector<std::pair<std::string, Joint>> extras;
};

[[nodiscard]] std::vector<Naming> namings();

struct RigShape {
  float legs = 1;  ///< Times the actor's.
  float units_per_metre = 1;
  float arm_droop = 0;  ///< Radians below level, at rest.
  bool z_up = false;
};

/// A rig like the actor, but with longer arms and with every bone's own axes turned at random.
class Rig {
 public:
  Rig(const Naming& naming, const RigShape& shape);

  /// The rig with the motion's rotations, and its root's path scaled by leg length.
  [[nodiscard]] Clip clip(const Motion& motion) const;

  Character character;
  BoneMap truth{};

 private:
  [[nodiscard]] std::vector<Transform> posed(const Pose& pose) const;

  RigShape shape_;
  std::vector<int> joints_;  ///< What each bone moves with.
  std::vector<Quat> axes_;
};

}  // namespace understudy

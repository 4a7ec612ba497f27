#include "core/planner/example.h"

namespace understudy {

BodyPart part_of_joint(int joint) {
  for (; joint > kPelvis; joint = kParent[joint]) {
    if (joint == kLeftCollar) return kLeftArmPart;
    if (joint == kRightCollar) return kRightArmPart;
    if (joint == kSpine1) return kTrunkPart;
  }
  return kLegsPart;
}

Matrix mask_by_column(const Matrix& mask) {
  Matrix wide = mask.col(kLegsPart).replicate(1, kFeatureCount);
  for (int joint = 0; joint < kJointCount; ++joint) {
    if (axis_column(joint) >= 0)
      wide.middleCols(axis_column(joint), 6) = mask.col(part_of_joint(joint)).replicate(1, 6);
  }
  return wide;
}

}  // namespace understudy

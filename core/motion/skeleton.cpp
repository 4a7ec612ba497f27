#include "core/motion/skeleton.h"

namespace understudy {
namespace {

constexpr PerJoint<std::string_view> kNames = {
    "pelvis",     "left_hip",    "right_hip",    "spine1",     "left_knee",     "right_knee",
    "spine2",     "left_ankle",  "right_ankle",  "spine3",     "left_foot",     "right_foot",
    "neck",       "left_collar", "right_collar", "head",       "left_shoulder", "right_shoulder",
    "left_elbow", "right_elbow", "left_wrist",   "right_wrist"};

}  // namespace

std::string_view joint_name(int joint) { return kNames[joint]; }

std::optional<Joint> find_joint(std::string_view name) {
  for (int joint = 0; joint < kJointCount; ++joint) {
    if (kNames[joint] == name) return static_cast<Joint>(joint);
  }
  return std::nullopt;
}

const Skeleton& actor_skeleton() {
  static const Skeleton skeleton = [] {
    Skeleton made;
    made.offsets = {Vec3(0, 0, 0),           Vec3(.09F, -.09F, 0),     Vec3(-.09F, -.09F, 0), Vec3(0, .10F, -.01F),
                    Vec3(0, -.41F, 0),       Vec3(0, -.41F, 0),        Vec3(0, .12F, 0),      Vec3(0, -.41F, 0),
                    Vec3(0, -.41F, 0),       Vec3(0, .08F, 0),         Vec3(0, -.05F, .13F),  Vec3(0, -.05F, .13F),
                    Vec3(0, .20F, -.01F),    Vec3(.06F, .13F, 0),      Vec3(-.06F, .13F, 0),  Vec3(0, .09F, .02F),
                    Vec3(.12F, .03F, -.01F), Vec3(-.12F, .03F, -.01F), Vec3(.28F, 0, 0),      Vec3(-.28F, 0, 0),
                    Vec3(.25F, 0, 0),        Vec3(-.25F, 0, 0)};
    made.tips.fill(Vec3::Zero());
    made.tips[kLeftFoot] = made.tips[kRightFoot] = {0, 0, .06F};
    made.tips[kHead] = {0, .18F, 0};
    made.tips[kLeftWrist] = {.17F, 0, 0};
    made.tips[kRightWrist] = {-.17F, 0, 0};
    return made;
  }();
  return skeleton;
}

}  // namespace understudy

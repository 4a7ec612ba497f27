#include "core/export/bone_sets.h"

#include <fmt/format.h>
#include <map>

#include <algorithm>

#include "core/base/words.h"

namespace understudy {
namespace {

/// A bone's name for Mixamo, Unreal and VRM, without its side.
using SetNames = std::array<std::string_view, 3>;

SetNames joint_names_of(int joint) {
  static const std::map<int, SetNames> names = {{kPelvis, {"Hips", "pelvis", "hips"}},
                                                {kSpine1, {"Spine", "spine_01", "spine"}},
                                                {kSpine2, {"Spine1", "spine_02", "chest"}},
                                                {kSpine3, {"Spine2", "spine_03", "upperChest"}},
                                                {kNeck, {"Neck", "neck_01", "neck"}},
                                                {kHead, {"Head", "head", "head"}},
                                                {kLeftHip, {"UpLeg", "thigh", "UpperLeg"}},
                                                {kLeftKnee, {"Leg", "calf", "LowerLeg"}},
                                                {kLeftAnkle, {"Foot", "foot", "Foot"}},
                                                {kLeftFoot, {"ToeBase", "ball", "Toes"}},
                                                {kLeftCollar, {"Shoulder", "clavicle", "Shoulder"}},
                                                {kLeftShoulder, {"Arm", "upperarm", "UpperArm"}},
                                                {kLeftElbow, {"ForeArm", "lowerarm", "LowerArm"}},
                                                {kLeftWrist, {"Hand", "hand", "Hand"}}};
  return names.at(std::min(joint, kMirror[joint]));
}

std::string knuckle_name(BoneSet set, int finger, int place) {
  constexpr std::array<std::string_view, kFingerCount> kFingers = {"Thumb", "Index", "Middle", "Ring", "Pinky"};
  constexpr std::array<std::string_view, 4> kVrmBones = {"Metacarpal", "Proximal", "Intermediate", "Distal"};
  if (set == BoneSet::Mixamo) return fmt::format("Hand{}{}", kFingers[finger], place + 1);
  if (set == BoneSet::Unreal) return fmt::format("{}_0{}", lowercase(kFingers[finger]), place + 1);
  return fmt::format("{}{}", finger + 1 == kFingerCount ? "Little" : kFingers[finger],
                     kVrmBones[finger == 0 && place < 2 ? place : place + 1]);
}

}  // namespace

std::string bone_name_in(BoneSet set, int bone) {
  if (set == BoneSet::Smpl) return default_bones()[bone].name;
  const int finger = (bone - kJointCount) / kKnuckleCount;
  const bool is_joint = bone < kJointCount;
  const std::string stem = is_joint ? std::string(joint_names_of(bone)[static_cast<std::size_t>(set) - 1])
                                    : knuckle_name(set, finger % kFingerCount, (bone - kJointCount) % kKnuckleCount);
  const std::string space = set == BoneSet::Mixamo ? "mixamorig:" : "";
  if (is_joint && kMirror[bone] == bone) return space + stem;
  const bool left = is_joint ? bone < kMirror[bone] : finger < kFingerCount;
  if (set == BoneSet::Unreal) return stem + (left ? "_l" : "_r");
  const std::string side = left ? "Left" : "Right";
  return space + (set == BoneSet::Vrm ? lowercase(side) : side) + stem;
}

}  // namespace understudy

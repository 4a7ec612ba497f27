#include "tests/retarget/rigs.h"

#include "tests/made_motion.h"

namespace understudy {
namespace {

std::string name_in(const Naming& naming, int joint) {
  const auto pick = [joint](const std::vector<int>& joints, const std::vector<std::string>& names) {
    const auto found = std::ranges::find(joints, std::min(joint, kMirror[joint]));
    return found == joints.end() ? "" : names[found - joints.begin()];
  };
  std::string name = pick({kPelvis, kSpine1, kSpine2, kSpine3, kNeck, kHead}, naming.trunk) +
                     pick({kLeftHip, kLeftKnee, kLeftAnkle, kLeftFoot}, naming.leg) +
                     pick({kLeftCollar, kLeftShoulder, kLeftElbow, kLeftWrist}, naming.arm);
  if (const std::size_t side = name.find('%'); side != std::string::npos) {
    name.replace(side, 1, joint < kMirror[joint] ? naming.left : naming.right);
  }
  return name;
}

}  // namespace

std::vector<Naming> namings() {
  return {{"Mixamo",
           "mixamorig:Left",
           "mixamorig:Right",
           {"mixamorig:Hips", "mixamorig:Spine", "mixamorig:Spine1", "mixamorig:Spine2", "mixamorig:Neck",
            "mixamorig:Head"},
           {"%UpLeg", "%Leg", "%Foot", "%ToeBase"},
           {"%Shoulder", "%Arm", "%ForeArm", "%Hand"},
           {{"mixamorig:LeftHandThumb1", kLeftWrist},
            {"mixamorig:LeftToe_End", kLeftFoot},
            {"mixamorig:HeadTop_End", kHead}}},
          {"Unreal",
           "l",
           "r",
           {"pelvis", "spine_01", "spine_02", "spine_03", "neck_01", "head"},
           {"thigh_%", "calf_%", "foot_%", "ball_%"},
           {"clavicle_%", "upperarm_%", "lowerarm_%", "hand_%"},
           {{"ik_foot_l", kPelvis}, {"ik_hand_r", kPelvis}, {"lowerarm_twist_01_l", kLeftElbow}}},
          {"Rigify",
           "L",
           "R",
           {"DEF-spine", "DEF-spine.001", "DEF-spine.002", "DEF-spine.003", "DEF-spine.004", "DEF-spine.006"},
           {"DEF-thigh.%", "DEF-shin.%", "DEF-foot.%", "DEF-toe.%"},
           {"DEF-shoulder.%", "DEF-upper_arm.%", "DEF-forearm.%", "DEF-hand.%"},
           {{"DEF-pelvis.L", kPelvis}, {"ORG-foot.L", kPelvis}, {"hips", kPelvis}, {"DEF-thigh.L.001", kLeftHip}}},
          {"CMU",
           "Left",
           "Right",
           {"Hips", "LowerBack", "Spine", "Spine1", "Neck", "Head"},
           {"%UpLeg", "%Leg", "%Foot", "%ToeBase"},
           {"%Shoulder", "%Arm", "%ForeArm", "%Hand"},
           {{"LHipJoint", kPelvis}, {"RHipJoint", kPelvis}, {"LeftFingerBase", kLeftWrist}, {"LThumb", kLeftWrist}}},
          {"Daz",
           "l",
           "r",
           {"hip", "abdomen", "", "chest", "neck", "head"},
           {"%Thigh", "%Shin", "%Foot", ""},
           {"%Collar", "%Shldr", "%ForeArm", "%Hand"},
           {{"lButtock", kPelvis}, {"leftEye", kHead}, {"rThumb1", kRightWrist}}},
          {"SMPL",
           "L",
           "R",
           {"m_avg_Pelvis", "m_avg_Spine1", "m_avg_Spine2", "m_avg_Spine3", "m_avg_Neck", "m_avg_Head"},
           {"m_avg_%_Hip", "m_avg_%_Knee", "m_avg_%_Ankle", "m_avg_%_Foot"},
           {"m_avg_%_Collar", "m_avg_%_Shoulder", "m_avg_%_Elbow", "m_avg_%_Wrist"},
           {{"m_avg_L_Hand", kLeftWrist}, {"m_avg_R_Hand", kRightWrist}}}};
}

Rig::Rig(const Naming& naming, const RigShape& shape) : shape_(shape) {
  Random random(7);
  const auto add = [&](const std::string& name, int joint, int above) {
    while (above >= 0 && truth[above] < 0) above = kParent[above];
    character.bones.push_back({name, above < 0 ? -1 : truth[above], {}});
    joints_.push_back(joint);
    axes_.push_back(made::random_rotation(random));
  };
  for (int joint = 0; joint < kJointCount; ++joint) {
    const std::string name = name_in(naming, joint);
    truth[joint] = name.empty() ? -1 : static_cast<int>(joints_.size());
    if (!name.empty()) add(name, joint, kParent[joint]);
    for (const auto& [extra, holder] : naming.extras) {
      if (holder == joint) add(extra, joint, joint);
    }
  }
  Pose rest;
  rest.rotations[kLeftShoulder] = from_rotation_vector(-shape.arm_droop * Vec3::UnitZ());
  rest.rotations[kRightShoulder] = rest.rotations[kLeftShoulder].conjugate();
  const std::vector<Transform> world = posed(rest);
  for (std::size_t bone = 0; bone < world.size(); ++bone) {
    const int parent = character.bones[bone].parent;
    const Transform above = parent < 0 ? Transform() : world[parent];
    character.bones[bone].rest = {above.to_local(world[bone].position),
                                  above.rotation.conjugate() * world[bone].rotation};
  }
}

std::vector<Transform> Rig::posed(const Pose& pose) const {
  WorldPose world = forward_kinematics(pose);
  const Vec3 hips_to_pelvis(0, 0.09F, 0);
  const Vec3 ankle_height(0, kSoleDepth, 0);
  world.positions[kPelvis] = shape_.legs * (pose.root - hips_to_pelvis - ankle_height) + hips_to_pelvis + ankle_height;
  for (int joint = 1; joint < kJointCount; ++joint) {
    const int left = std::min(joint, kMirror[joint]);
    const float stretch = left == kLeftKnee || left == kLeftAnkle ? shape_.legs : left >= kLeftElbow ? 1.1F : 1;
    const int parent = kParent[joint];
    world.positions[joint] =
        world.positions[parent] + world.rotations[parent] * (stretch * actor_skeleton().offsets[joint]);
  }
  const Quat turn = from_rotation_vector((shape_.z_up ? kPi / 2 : 0) * Vec3::UnitX());
  std::vector<Transform> bones;
  for (std::size_t bone = 0; bone < joints_.size(); ++bone) {
    bones.push_back({turn * world.positions[joints_[bone]] * shape_.units_per_metre,
                     turn * world.rotations[joints_[bone]] * axes_[bone]});
  }
  return bones;
}

Clip Rig::clip(const Motion& motion) const {
  Clip out{"made", character.bones, motion.fps, {}, {}};
  for (const Pose& pose : motion.poses) std::ranges::copy(posed(pose), std::back_inserter(out.world));
  return out;
}

}  // namespace understudy

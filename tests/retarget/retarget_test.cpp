#include "core/base/words.h"
#include "core/retarget/bone_label.h"
#include "core/retarget/cast.h"
#include "core/retarget/finger_map.h"
#include "core/retarget/rig_pose.h"
#include "tests/made_motion.h"
#include "tests/refusal.h"
#include "tests/retarget/rigs.h"

namespace understudy {
namespace {

const std::vector<RigShape> kShapes = {{},
                                       {0.7F, 100, radians(45), false},
                                       {1.3F, 1000, 0, true},
                                       {0.7F, 1 / 0.0254F, 0, true},
                                       {1.3F, 1, radians(60), true}};

/// Runs a check on every shape, each with another tool's names.
void for_each_rig(const std::function<void(const Rig&, const RigShape&)>& check) {
  const std::vector<Naming> tools = namings();
  for (std::size_t i = 0; i < tools.size(); ++i) {
    const RigShape& shape = kShapes[i % kShapes.size()];
    SCOPED_TRACE(tools[i].tool);
    check(Rig(tools[i], shape), shape);
  }
}

TEST(BoneMatch, KnowsSixToolsNames) {
  for (const Naming& naming : namings()) {
    const Rig rig(naming, {});
    const std::vector<Bone>& bones = rig.character.bones;
    EXPECT_EQ(bone_names(bones, match_bones(bones)), bone_names(bones, rig.truth)) << naming.tool;
  }
}

TEST(BoneMatch, TakesTheUsersCorrections) {
  Rig rig(namings().front(), {});
  std::vector<Bone>& bones = rig.character.bones;
  bones[rig.truth[kLeftWrist]].name = "左手首";
  BoneNames chosen;
  chosen[kLeftWrist] = kNoBone;
  EXPECT_TRUE(
      is_refused([&] { check_humanoid(bones, match_bones(bones, chosen)); }, {"not a humanoid", "for left_wrist;"}));
  chosen[kLeftWrist] = "左手首";
  EXPECT_EQ(match_bones(bones, chosen), rig.truth);
  chosen[kHead] = ' ' + lowercase(bones[rig.truth[kHead]].name);
  EXPECT_EQ(match_bones(bones, chosen), rig.truth);
  chosen[kLeftFoot] = kNoBone;
  EXPECT_EQ(match_bones(bones, chosen)[kLeftFoot], -1);
  chosen[kHead] = "Skull";
  EXPECT_TRUE(is_refused([&] { (void)match_bones(bones, chosen); }, {"Skull", "head"}));
}

TEST(BoneMatch, GoesByShapeWhereNamesSayNothingOrLie) {
  for (const RigShape& shape : kShapes) {
    Rig rig(namings().front(), shape);
    std::vector<Bone>& bones = rig.character.bones;
    for (int joint = 0; joint < kJointCount; ++joint) {
      if (joint < kMirror[joint]) std::swap(bones[rig.truth[joint]].name, bones[rig.truth[kMirror[joint]]].name);
    }
    EXPECT_EQ(match_bones(bones), rig.truth) << "with left and right exchanged";
    for (std::size_t bone = 0; bone < bones.size(); ++bone) bones[bone].name = "j" + std::to_string(bone);
    EXPECT_EQ(match_bones(bones), rig.truth) << "with numbers for names";
    // With no toes, nothing tells left from right.
    for (const Joint toe : {kLeftFoot, kRightFoot}) bones[rig.truth[toe]].rest.position.setZero();
    EXPECT_TRUE(is_refused([&] { check_humanoid(bones, match_bones(bones)); }, {"left_knee", "a bone map"}));
  }
}

TEST(BoneMatch, ReadsEscapedNames) {
  for (const char* name : {"Bip01FBXASC032LFBXASC032Thigh", "rig_x003A_LeftThigh", "Bip01%20L%20Thigh"}) {
    EXPECT_EQ(label_of(name).side, BoneLabel::Side::Left) << name;
    EXPECT_TRUE(label_of(name).says("thigh")) << name;
  }
}

TEST(BoneMatch, RefusesAMapThatDoesNotFollowTheTree) {
  const Rig rig(namings().front(), {});
  BoneMap map = rig.truth;
  std::swap(map[kLeftKnee], map[kLeftAnkle]);
  EXPECT_TRUE(is_refused([&] { check_humanoid(rig.character.bones, map); }, {"LeftLeg", "cannot be left_ankle"}));
  map[kLeftAnkle] = map[kLeftKnee];
  EXPECT_TRUE(is_refused([&] { check_humanoid(rig.character.bones, map); }, {"already left_knee"}));
}

TEST(Import, RecoversTheMotionFromAnyUnitAxisRestPoseAndLegLength) {
  const Motion walk = made::walk(2);
  for_each_rig([&walk](const Rig& rig, const RigShape&) {
    const Motion found = retarget(rig.clip(walk), match_bones(rig.character.bones));
    ASSERT_EQ(found.frames(), walk.frames());
    for (int frame = 0; frame < walk.frames(); ++frame) {
      // Hips are as wide on short legs as on long ones, so the feet's tracks are up to 4 cm to one side.
      ASSERT_LT(made::joint_gap(found.poses[frame], walk.poses[frame]), 0.045) << frame;
    }
    const auto ankle = [&found](int frame) { return forward_kinematics(found.poses[frame]).positions[kLeftAnkle]; };
    EXPECT_LT((ankle(47) - ankle(31)).norm(), 0.01);
    EXPECT_NEAR(ankle(39).y(), kSoleDepth, 0.005);
  });
}

TEST(Import, DropsAnAddedTPose) {
  const Rig rig(namings().front(), {});
  Motion walk = made::walk(1);
  walk.poses.insert(walk.poses.begin(), Pose());
  const Motion found = retarget(rig.clip(walk), rig.truth);
  ASSERT_EQ(found.frames(), 31);
  EXPECT_LT(made::joint_gap(found.poses[0], walk.poses[1]), 0.01);
}

TEST(Import, RefusesBonesWithNoLength) {
  const Rig rig(namings().front(), {});
  Clip clip = rig.clip({30, {Pose()}});
  clip.world[rig.truth[kLeftElbow]] = clip.world[rig.truth[kLeftShoulder]];
  EXPECT_TRUE(is_refused([&] { (void)retarget(clip, rig.truth); }, {"left_shoulder to left_elbow"}));
}

TEST(Cast, AnyRestPoseTakesTheTPoseUprightAndAtItsOwnSize) {
  for_each_rig([](const Rig& rig, const RigShape& shape) {
    const Cast cast = cast_character(rig.character, rig.truth);
    const std::vector<Transform> bones = cast.performer.pose(Pose());
    const RigPose pose(bones, rig.truth);
    for (const Limb& limb : actor_limbs()) {
      // The ball of the foot goes where the actor's is, so short legs on long feet lean a little.
      const float lean = radians(limb.is_leg() && shape.legs < 1 ? 5 : 3);
      EXPECT_LT(angle_between(pose.upper(limb), limb.axis()), lean);
      EXPECT_LT(angle_between(pose.lower(limb), limb.axis()), lean);
    }
    EXPECT_NEAR(pose.leg_length() / cast.enlargement, 0.82 * shape.legs, 1e-3);
  });
}

TEST(Cast, HandsMeetPropsTheHeadAndEachOtherOnArmsOfAnyLength) {
  const auto palm = [](const Transform& wrist, int side) { return wrist.to_world(palm_offset(side)); };
  const auto reaching = [](const Vec3& left, const Vec3& right) {
    Pose pose = standing_pose();
    solve_limb(pose, kLeftWrist, left);
    solve_limb(pose, kRightWrist, right);
    for (const Joint wrist : {kLeftWrist, kRightWrist})
      set_world_rotation(pose, wrist, yaw(wrist == kLeftWrist ? -kPi / 2 : kPi / 2));
    return pose;
  };
  for (const float arms : {0.75F, 1.4F}) {
    SCOPED_TRACE(arms);
    Character character{"", default_bones(), {}, {}};
    for (int joint = kLeftElbow; joint <= kRightWrist; ++joint) character.bones[joint].rest.position *= arms;
    const Performer hero = cast_character(character, match_bones(character.bones)).performer;
    const Performer actor = bare_default_performer();

    const Pose holding = reaching({0.2F, 1.15F, 0.35F}, {-0.2F, 1.15F, 0.35F});
    const auto miss = [&](const Hands& hands) {
      return (palm(hero.pose(holding, hands)[kLeftWrist], 0) - palm(actor.pose(holding)[kLeftWrist], 0)).norm();
    };
    EXPECT_GT(miss({}), 0.1);
    EXPECT_LT(miss({{}, {1, 1}}), 0.01);

    const std::vector<Transform> clap = hero.pose(reaching({0.03F, 1.25F, 0.3F}, {-0.03F, 1.25F, 0.3F}));
    EXPECT_NEAR((palm(clap[kLeftWrist], 0) - palm(clap[kRightWrist], 1)).norm(), 0.06, 0.01);

    const Pose ear = reaching({0.12F, 1.63F, -0.04F}, {-0.25F, 0.95F, 0});
    const auto from_head = [&](const std::vector<Transform>& at) {
      return at[kHead].to_local(palm(at[kLeftWrist], 0));
    };
    EXPECT_LT((from_head(hero.pose(ear)) - from_head(actor.pose(ear))).norm(), 0.01);
  }
}

TEST(Fingers, AreFoundByPlaceAndCloseIntoThePalmWhateverTheirAxes) {
  Random random(3);
  std::vector<Bone> bones = default_bones();
  std::vector<Transform> rest = rest_in_world(bones);
  for (std::size_t bone = kJointCount; bone < bones.size(); ++bone) {
    rest[bone].rotation = made::random_rotation(random);
    const Transform& parent = rest[bones[bone].parent];
    bones[bone].name = "Finger" + std::to_string(bone);
    bones[bone].rest = {parent.to_local(rest[bone].position), parent.rotation.conjugate() * rest[bone].rotation};
  }
  const std::array<HandBones, 2> hands = match_fingers(bones, match_bones(bones));
  const Fingers fingers(bones, hands);
  const Curls curls = {90, 5, 180, 180, 180, 90, 5, 180, 180, 180};
  std::vector<Transform> posed = rest;
  fingers.curl(posed, curls);
  for (int side = 0; side < 2; ++side) {
    ASSERT_EQ(hands[side].fingers, default_hand_bones()[side].fingers);
    const auto shift = [&](int finger) {
      return Vec3(posed[hands[side].fingers[finger][2]].position - rest[hands[side].fingers[finger][2]].position);
    };
    EXPECT_LT(shift(1).norm(), 0.015);
    EXPECT_LT(shift(2).y(), -0.02);
    EXPECT_GT(std::abs(shift(2).x()), 0.06);
    EXPECT_LT(shift(0).z(), -0.01);
  }
  for (std::size_t i = 0; i < curls.size(); ++i) EXPECT_NEAR(fingers.measure(posed)[i], curls[i], 0.1);
}

TEST(Cast, KneesPointForwardAndPlantedSolesStayPutOnTheFloor) {
  const Motion walk = made::walk(2);
  for_each_rig([&walk](const Rig& rig, const RigShape&) {
    const Cast cast = cast_character(rig.character, rig.truth);
    const float ankle_height = rest_in_world(*cast.performer.character)[rig.truth[kLeftAnkle]].position.y();
    EXPECT_NEAR(ankle_height / cast.enlargement, kSoleDepth, 0.001);
    for (int side = 0; side < 2; ++side) {
      const Limb leg = actor_limbs()[side];
      Vec3 landed = Vec3::Zero();
      for (int frame = 15 * side; frame < walk.frames(); ++frame) {
        const std::vector<Transform> bones = cast.performer.pose(walk.poses[frame]);
        const RigPose pose(bones, rig.truth);
        ASSERT_GT(pose.upper(leg).normalized().cross(pose.lower(leg).normalized()).x(), 0.05) << frame;
        ASSERT_GT(pose.at(leg.end).y(), ankle_height - 0.002) << frame;
        const int into_stance = (frame - 15 * side) % 30;
        if (into_stance == 0) landed = at_height(on_floor(pose.at(leg.end)), ankle_height);
        if (into_stance < 18) {
          ASSERT_LT((pose.at(leg.end) - landed).norm(), 0.002) << frame;
        }
      }
    }
  });
}

}  // namespace
}  // namespace understudy

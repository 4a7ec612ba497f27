#include "core/retarget/cast.h"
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
  EXPECT_TRUE(is_refused([&] { check_humanoid(bones, match_bones(bones)); }, {"not a humanoid", "for left_wrist;"}));
  BoneNames chosen;
  chosen[kLeftWrist] = "左手首";
  EXPECT_EQ(match_bones(bones, chosen), rig.truth);
  chosen[kLeftFoot] = kNoBone;
  EXPECT_EQ(match_bones(bones, chosen)[kLeftFoot], -1);
  chosen[kHead] = "Skull";
  EXPECT_TRUE(is_refused([&] { (void)match_bones(bones, chosen); }, {"Skull", "head"}));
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

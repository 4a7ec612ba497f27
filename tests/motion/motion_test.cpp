#include <gtest/gtest.h>

#include "core/motion/footlock.h"
#include "core/motion/wide.h"
#include "tests/made_motion.h"

namespace understudy {
namespace {

constexpr int kTrials = 200;

TEST(Geometry, HeadingNinetyFacesPositiveX) {
  EXPECT_LT((yaw(radians(90)) * Vec3::UnitZ() - Vec3::UnitX()).norm(), 1e-6);
  EXPECT_LT((facing(radians(90)) - Vec2(1, 0)).norm(), 1e-6);
  EXPECT_NEAR(wrapped(radians(350)), radians(-10), 1e-6);
}

TEST(Geometry, RotationVectorsAgreeWithAngleAndAxis) {
  Random random(1);
  for (int trial = 0; trial < kTrials; ++trial) {
    const Vec3 axis = made::random_vector(random).normalized();
    const float angle = 3.1F * std::pow(random.uniform(), 6.F);
    const Quat expected(Eigen::AngleAxisf(angle, axis));
    ASSERT_LT((from_rotation_vector(angle * axis).coeffs() - expected.coeffs()).norm(), 1e-6);
    ASSERT_LT((rotation_vector(expected) - angle * axis).norm(), 1e-5);
    ASSERT_LT((rotation_vector(Quat(-expected.coeffs())) - angle * axis).norm(), 1e-5);
  }
}

TEST(Geometry, BlendingAgreesWithEigensSlerp) {
  Random random(6);
  for (int trial = 0; trial < kTrials; ++trial) {
    const Quat from = from_rotation_vector(3 * made::random_vector(random));
    const Quat to = from * from_rotation_vector(3 * random.uniform() * made::random_vector(random).normalized());
    const float weight = random.uniform();
    ASSERT_LT(blend(from, Quat(-to.coeffs()), weight).angularDistance(from.slerp(weight, to)), 1e-4);
  }
}

TEST(Geometry, FourMatricesAtOnceGiveBackTheirRotations) {
  Random random(7);
  for (int trial = 0; trial < kTrials; ++trial) {
    std::array<Quat, kWideLanes> turns;
    for (Quat& turn : turns)
      turn = from_rotation_vector(random.uniform(0, 2 * kPi) * made::random_vector(random).normalized());
    const WideMat matrices = WideQuat::of([&](int lane) { return turns[lane]; }).matrix();
    for (int lane = 0; lane < kWideLanes; ++lane) {
      ASSERT_LT((matrices.y.lane(lane) - turns[lane] * Vec3::UnitY()).norm(), 1e-5);
      ASSERT_LT(WideQuat::along(matrices).normalised().lane(lane).angularDistance(turns[lane]), 1e-5);
    }
  }
}

TEST(Geometry, RotationBetweenAlignsAnyTwoDirections) {
  EXPECT_EQ(rotation_between(Vec3::Zero(), Vec3::UnitX()).w(), 1);
  Random random(2);
  for (int trial = 0; trial < kTrials; ++trial) {
    const Vec3 from = made::random_vector(random);
    for (const Vec3& to : {made::random_vector(random), Vec3(-2 * from), from}) {
      ASSERT_LT(((rotation_between(from, to) * from).normalized() - to.normalized()).norm(), 1e-4);
    }
  }
}

TEST(Skeleton, TheRestPoseIsAnUprightTOnTheFloor) {
  const WorldPose world = forward_kinematics(Pose());
  EXPECT_NEAR(world.positions[kLeftAnkle].y(), 0.07, 1e-6);
  EXPECT_NEAR((world.positions[kHead] + actor_skeleton().tips[kHead]).y(), 1.75, 1e-6);
  EXPECT_NEAR(world.positions[kLeftWrist].y(), world.positions[kLeftShoulder].y(), 1e-6);
  EXPECT_GT(world.positions[kLeftWrist].x(), 0.6);
  for (int joint = 0; joint < kJointCount; ++joint) EXPECT_EQ(find_joint(joint_name(joint)), joint);
}

TEST(Pose, AChildFollowsItsParentsRotation) {
  Pose pose;
  pose.rotations[kPelvis] = yaw(radians(90));
  pose.rotations[kLeftHip] = from_rotation_vector(radians(-90) * Vec3::UnitX());
  EXPECT_LT((forward_kinematics(pose).positions[kLeftAnkle] - Vec3(0.82F, 0.89F, -0.09F)).norm(), 1e-5);
}

TEST(Pose, MirroringAndMovingActOnEveryJointAlike) {
  Random random(3);
  for (int trial = 0; trial < kTrials / 10; ++trial) {
    const Pose pose = made::random_pose(random);
    const WorldPose world = forward_kinematics(pose);
    const WorldPose reflected = forward_kinematics(mirrored(pose));
    const WorldPose shifted = forward_kinematics(moved(pose, radians(90), {1, 2, 3}));
    for (int joint = 0; joint < kJointCount; ++joint) {
      const Vec3& p = world.positions[joint];
      ASSERT_LT((reflected.positions[kMirror[joint]] - Vec3(-p.x(), p.y(), p.z())).norm(), 1e-5);
      ASSERT_LT((shifted.positions[joint] - Vec3(p.z() + 1, p.y() + 2, 3 - p.x())).norm(), 1e-5);
    }
    ASSERT_LT(made::joint_gap(from_world_rotations(pose.root, world.rotations), pose), 1e-5);
  }
}

TEST(Pose, TheHeadingSurvivesBendingOverAndLyingOnOneSide) {
  for (const Vec3& tilt : {Vec3(0, 0, 0), Vec3(100, 0, 0), Vec3(-90, 0, 0), Vec3(0, 0, 90)}) {
    EXPECT_NEAR(heading_of(yaw(2) * from_rotation_vector(tilt * radians(1))), 2, 1e-4);
  }
}

TEST(Motion, SamplingFollowsACurveBetweenFramesWhateverTheQuaternionsSigns) {
  const auto at = [](float time) { return moved(Pose(), 4 * time, {std::sin(3 * time), 0, time * time}); };
  Motion motion;
  for (int frame = 0; frame <= 60; ++frame) {
    motion.poses.push_back(at(static_cast<float>(frame) / 30));
    if (frame % 3 == 0) motion.poses.back().rotations[kPelvis].coeffs() *= -1;
  }
  Random random(4);
  for (int trial = 0; trial < kTrials; ++trial) {
    const float time = random.uniform(0.04F, 1.96F);
    ASSERT_LT(made::joint_gap(sample(motion, time), at(time)), 1e-4) << time;
  }
  EXPECT_TRUE(made::identical(sample(motion, -1), motion.poses.front()));
  EXPECT_TRUE(made::identical(sample(motion, 9), motion.poses.back()));
}

TEST(Motion, ResamplingKeepsTheLength) {
  EXPECT_EQ(resampled(Motion(), 60).frames(), 0);
  EXPECT_EQ(resampled({30, {Pose()}}, 60).frames(), 1);
  for (const int fps : {24, 30, 60}) EXPECT_EQ(resampled({30, std::vector<Pose>(301)}, fps).frames(), 10 * fps + 1);
}

TEST(Ik, ALimbReachesWhatItCanAndPointsAtWhatItCannot) {
  Random random(5);
  for (int trial = 0; trial < kTrials; ++trial) {
    const Joint end = std::array{kLeftAnkle, kRightAnkle, kLeftWrist, kRightWrist}[trial % 4];
    Pose pose = moved(standing_pose(), random.uniform(-3, 3), made::random_vector(random));
    const WorldPose before = forward_kinematics(pose);
    const float length = actor_skeleton().offsets[end].norm() + actor_skeleton().offsets[kParent[end]].norm();
    const Vec3 top = before.positions[kParent[kParent[end]]];
    const Vec3 whole = length * made::random_vector(random).normalized();
    const float share = random.uniform(0.3F, 1.5F);
    solve_limb(pose, end, top + share * whole);
    const WorldPose after = forward_kinematics(pose);
    ASSERT_LT((after.positions[end] - top - std::min(share, 1.F) * whole).norm(), 1e-3) << trial;
    ASSERT_LT(after.rotations[end].angularDistance(before.rotations[end]), 1e-3);
  }
}

TEST(Ik, LongerBonesReachFarther) {
  Skeleton tall = actor_skeleton();
  for (Vec3& offset : tall.offsets) offset *= 1.5F;
  Pose pose = standing_pose();
  const Vec3 goal = forward_kinematics(pose, tall).positions[kLeftShoulder] + Vec3(0, 0, 0.75F);
  solve_limb(pose, kLeftWrist, goal, tall);
  EXPECT_LT((forward_kinematics(pose, tall).positions[kLeftWrist] - goal).norm(), 1e-3);
}

/// Metres that the left ankle of a made walk travels in the middle of its stances.
float stance_travel(const Motion& motion) {
  float travel = 0;
  for (int frame = 1; frame < motion.frames(); ++frame) {
    if (frame % 30 < 4 || frame % 30 > 15) continue;
    const auto ankle = [&motion](int at) { return forward_kinematics(motion.poses[at]).positions[kLeftAnkle]; };
    travel += (ankle(frame) - ankle(frame - 1)).norm();
  }
  return travel;
}

TEST(FootLock, FindsStancesAndStopsTheirSliding) {
  Motion motion = made::walk(3);
  ASSERT_LT(stance_travel(motion), 1e-3);
  const std::vector<FootContacts> contacts = detect_contacts(motion);
  EXPECT_EQ(contacts[39], (FootContacts{1, 1, 0, 0}));
  EXPECT_EQ(contacts[54], (FootContacts{0, 0, 1, 1}));

  for (int frame = 0; frame < motion.frames(); ++frame) motion.poses[frame].root.x() += 0.004F * frame;
  ASSERT_GT(stance_travel(motion), 0.14);
  Motion anchored = motion;
  anchor_root(anchored, contacts);
  EXPECT_LT(stance_travel(anchored), 0.01);
  lock_feet(motion, contacts, false);
  EXPECT_LT(stance_travel(motion), 0.01);
}

}  // namespace
}  // namespace understudy

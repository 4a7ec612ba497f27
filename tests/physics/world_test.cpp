#include "core/physics/world.h"

#include <gtest/gtest.h>

#include "core/base/random.h"
#include "core/physics/anatomy.h"

namespace understudy {
namespace {

BodyState resting(const Pose& pose) { return state_between(adult_anatomy(), pose, pose, pose, 1); }
BodyState aloft(float height) { return resting(moved(standing_pose(), 0, {0, height, 0})); }

Drive holding(const Pose& pose) {
  Drive drive;
  drive.targets = pose.rotations;
  return drive;
}

Drive flailing(Random& random, float reach) {
  Drive drive;
  for (Quat& target : drive.targets) {
    target = from_rotation_vector(reach * Vec3{random.normal(), random.normal(), random.normal()});
  }
  return drive;
}

void run(World& world, const Drive& drive, float seconds) {
  for (long i = std::lround(seconds / kStepSeconds); i > 0; --i) world.step(drive);
}

TEST(World, TheBodyWeighsWhatAnAdultDoes) { EXPECT_NEAR(adult_anatomy().mass(), 70, 1); }

TEST(World, TheCentreOfMassFallsFreelyWhateverTheJointsDo) {
  Random random(1);
  World world(adult_anatomy(), aloft(20));
  const Vec3 start = world.body().centre;
  for (int i = 0; i < 5; ++i) run(world, flailing(random, 0.3F), 0.2F);
  EXPECT_NEAR(world.body().centre_velocity.y(), -9.81F, 0.1F);
  EXPECT_NEAR(start.y() - world.body().centre.y(), 9.81F / 2, 0.15F);
  EXPECT_LT(on_floor(world.body().centre - start).norm(), 0.05F);
}

TEST(World, AHeavierBodyIsMovedLessByTheSameShove) {
  Anatomy heavy = adult_anatomy();
  heavy.links[kPelvis].mass += 30;
  const Pose pose = moved(standing_pose(), 0, {0, 20, 0});
  World world(heavy, state_between(heavy, pose, pose, pose, 1));
  Drive drive = holding(standing_pose());
  drive.forces[kSpine3] = {400, 0, 0};
  run(world, drive, 0.1F);
  EXPECT_NEAR(world.body().centre_velocity.x(), 40.F / 100, 0.015F);
}

TEST(World, ATallerBodyLandsOnItsOwnLegs) {
  Anatomy tall = adult_anatomy();
  for (const Joint knee : {kLeftKnee, kRightKnee}) tall.skeleton.offsets[knee].y() -= 0.2F;
  const Pose pose = moved(standing_pose(), 0, {0, 0.25F, 0});
  World world(tall, state_between(tall, pose, pose, pose, 1));
  run(world, holding(standing_pose()), 0.3F);
  EXPECT_NEAR(world.body().pose.root.y(), standing_pose().root.y() + 0.2F, 0.02F);
}

TEST(World, AStatesVelocitiesAreThoseOfItsJoints) {
  constexpr float kSeconds = 0.01F;
  Random random(4);
  Pose now;
  now.rotations = flailing(random, 0.6F).targets;
  std::array<Pose, 2> around = {now, now};
  for (int joint = 0; joint < kJointCount; ++joint) {
    const Quat turn = from_rotation_vector(kSeconds / 2 * Vec3{random.normal(), random.normal(), random.normal()});
    around[0].rotations[joint] = turn.conjugate() * now.rotations[joint];
    around[1].rotations[joint] = turn * now.rotations[joint];
  }
  const BodyState state = state_between(adult_anatomy(), around[0], now, around[1], kSeconds);
  const std::vector<WorldPose> ends = forward_kinematics(around);
  for (int joint = 0; joint < kJointCount; ++joint) {
    EXPECT_LT((state.world.positions[joint] - forward_kinematics(now).positions[joint]).norm(), 1e-5F) << joint;
    EXPECT_LT((state.velocities[joint] - (ends[1].positions[joint] - ends[0].positions[joint]) / kSeconds).norm(),
              1e-3F)
        << joint;
  }
}

TEST(World, AShoveGivesItsImpulse) {
  World world(adult_anatomy(), aloft(20));
  Drive drive = holding(standing_pose());
  drive.forces[kSpine3] = {400, 0, 0};
  run(world, drive, 0.1F);
  EXPECT_NEAR(world.body().centre_velocity.x() * adult_anatomy().mass(), 40, 1);
}

TEST(World, TheFloorBearsTheWeightOfALimpBody) {
  World world(adult_anatomy(), aloft(0));
  Drive limp;
  limp.strength = 0;
  run(world, limp, 5);
  float lift = 0;
  for (const Vec3& force : world.contact_forces()) lift += force.y();
  EXPECT_LT(world.body().world.positions[kHead].y(), 0.7F);
  EXPECT_NEAR(lift, adult_anatomy().mass() * 9.81F, 40);
  EXPECT_GT(adult_anatomy().lowest_point(world.body().world), -0.005F);
}

TEST(World, JointsKeepToTheirTorqueAndAngleLimits) {
  for (int seed = 0; seed < 4; ++seed) {
    Random random(seed);
    World world(adult_anatomy(), aloft(50));
    const Drive drive = flailing(random, 1.2F);
    for (int step = 0; step < 60; ++step) {
      world.step(drive);
      for (const int joint : kLinks)
        EXPECT_LE(world.torques()[joint].norm(), 1.1F * adult_anatomy().links[joint].torque_limit);
    }
    for (const int joint : std::span(kLinks).subspan(1)) {
      const Quat& rotation = world.body().pose.rotations[joint];
      EXPECT_LT(degrees(rotation.angularDistance(adult_anatomy().within_limits(joint, rotation))), 6) << joint;
    }
  }
}

TEST(World, AKneeDoesNotBendForward) {
  World world(adult_anatomy(), aloft(20));
  Drive drive = holding(standing_pose());
  drive.targets[kLeftKnee] = from_rotation_vector({-1, 0, 0});
  run(world, drive, 1);
  EXPECT_GT(degrees(rotation_vector(world.body().pose.rotations[kLeftKnee]).x()), -10);
}

TEST(World, LegsDoNotPassThroughEachOther) {
  World world(adult_anatomy(), aloft(20));
  Drive drive;
  drive.targets[kLeftHip] = from_rotation_vector({0, 0, -0.3F});
  drive.targets[kRightHip] = from_rotation_vector({0, 0, 0.3F});
  for (int step = 0; step < 60; ++step) {
    world.step(drive);
    const WorldPose& pose = world.body().world;
    EXPECT_GT((pose.positions[kLeftKnee] - pose.positions[kRightKnee]).norm(), 0.08F);
  }
}

TEST(World, ADroppedBoxComesToRestOnATable) {
  Prop table = default_prop(PropType::Block);
  table.position = {3, 0, 0};
  table.size = {1, 0.7F, 1};
  Prop box = default_prop(PropType::Box);
  box.position = {3, 1, 0};
  World world(adult_anatomy(), aloft(0));
  world.set_props(std::array{table, box});
  run(world, {}, 2);
  EXPECT_LT((world.props()[1].transform.position - Vec3(3, 0.7F, 0)).norm(), 0.01F);

  world.set_props(std::array{box});
  EXPECT_NEAR(world.props()[0].transform.position.y(), 0.7F, 0.01F) << "an unchanged prop stays where it is";
  run(world, {}, 2);
  EXPECT_NEAR(world.props()[0].transform.position.y(), 0, 0.01F);
}

TEST(World, ManyBoxesDroppedAtOnceEachLandOnTheirOwn) {
  constexpr int kStacks = 20;
  std::vector<Prop> boxes;
  for (int i = 0; i < 2 * kStacks; ++i) {
    Prop& box = boxes.emplace_back(default_prop(PropType::Box));
    box.name = std::to_string(i);
    box.position = {static_cast<float>(2 + i % 5), i < kStacks ? 0 : 0.8F,
                    std::floor(static_cast<float>(i % kStacks) / 5)};
  }
  World world(adult_anatomy(), aloft(20));
  world.set_props(boxes);
  run(world, holding(standing_pose()), 1);
  const std::vector<PlacedProp> landed = world.props();
  for (int i = 0; i < 2 * kStacks; ++i)
    EXPECT_NEAR(landed[i].transform.position.y(), i < kStacks ? 0 : boxes[i].size.y(), 0.01F) << i;
}

TEST(World, ABallHandsItsMomentumToTheBody) {
  World world(adult_anatomy(), aloft(30));
  Prop ball = default_prop(PropType::Ball);
  ball.mass = 5;
  ball.position = world.body().world.positions[kSpine1] + Vec3(0, -ball.size.y() / 2, 0.6F);
  world.add_prop({ball, placement(ball)}, {0, 0, -4});
  const Drive drive = holding(standing_pose());
  run(world, drive, 0.3F);
  const float before = world.props()[0].transform.position.z();
  run(world, drive, 0.1F);
  const float balls = ball.mass * (world.props()[0].transform.position.z() - before) / 0.1F;
  const float bodys = adult_anatomy().mass() * world.body().centre_velocity.z();
  EXPECT_LT(bodys, -10);
  EXPECT_NEAR(balls + bodys, -20, 3);
}

TEST(World, ABreakdownIsNoticedAndARestartEndsIt) {
  World world(adult_anatomy(), aloft(0));
  Drive drive;
  drive.forces[kSpine3] = {1e9F, 0, 0};
  run(world, drive, 0.1F);
  EXPECT_TRUE(world.diverged());
  world.restart(aloft(0));
  run(world, holding(standing_pose()), 0.2F);
  EXPECT_FALSE(world.diverged());
  EXPECT_GT(world.body().pose.root.y(), 0.9F);
}

}  // namespace
}  // namespace understudy

#include <gtest/gtest.h>

#include "core/base/assets.h"
#include "core/director/models.h"
#include "core/director/perform.h"
#include "core/director/track.h"
#include "core/scene/distance.h"
#include "tests/director/rooms.h"

namespace understudy {
namespace {

const std::shared_ptr<const Models>& models() {
  static const auto loaded = load_models(assets_folder());
  return loaded;
}

Step acting(const std::string& prompt, float seconds) {
  Step step(deeds::Act{prompt});
  step.seconds = seconds;
  return step;
}

Scene scene_of(std::vector<Prop> props, std::vector<Step> script, std::vector<Push> pushes = {}) {
  return {std::move(props), std::move(script), std::move(pushes), {}, {}};
}

Parameters seeded(int seed) {
  Parameters parameters;
  parameters.set("planner.seed", seed);
  return parameters;
}

Parameters unaided() {
  Parameters parameters;
  parameters.set("tracker.assist", 0);
  return parameters;
}

Vec3 place_of(const Take& take, Joint joint, int frame = -1) {
  return forward_kinematics(take.motion.poses[frame < 0 ? take.frames() - 1 : frame]).positions[joint];
}

Transform last_place_of_prop(const Take& take, int index) {
  return transform_at(take.tracks[index], take.frames() - 1);
}

void record(Take& take, Stage& stage, int frames) {
  for (int i = 0; i < frames; ++i) append(take, stage.step());
}

/// Tasks succeed nineteen times in twenty, and one processor's rounding gives another take than the next's. So a task
/// must succeed on four seeds before it has failed on two. One that works half the time passes one time in five.
void expect_able(const Scene& scene, const std::function<bool(const Take&)>& good) {
  constexpr int kSuccesses = 4;
  constexpr int kMostFailures = 1;
  int failures = 0;
  for (int seed = 0; seed - failures < kSuccesses && failures <= kMostFailures; ++seed) {
    const Take take = perform(models(), scene, seeded(seed), {});
    failures += take.segments.back().outcome == Segment::Outcome::Done && good(take) ? 0 : 1;
  }
  EXPECT_LE(failures, kMostFailures);
}

TEST(Stage, TheSeedDecidesTheTake) {
  const Scene scene = scene_of({}, {acting("dance", 2)});
  const auto hand = [&](int seed) { return place_of(perform(models(), scene, seeded(seed), {}), kLeftWrist); };
  const Vec3 first = hand(1);
  EXPECT_EQ(hand(1), first);
  EXPECT_NE(hand(2), first);
}

TEST(Stage, WalksRoundAWallAndStops) {
  const Prop wall = prop_at(PropType::Block, "wall", {0, 0, 1.5F}, Vec3(1.5F, 1, 0.2F));
  expect_able(scene_of({wall}, {Step(deeds::Go{.to = Vec3(0, 0, 3)})}), [&](const Take& take) {
    for (const Pose& pose : take.motion.poses) {
      if (signed_distance(PlacedProp{wall, placement(wall)}, pose.root) < 0.2F) return false;
    }
    return (place_of(take, kPelvis) - Vec3(0, 0.95F, 3)).norm() < 0.2F && count_falls(take) == 0;
  });
}

TEST(Stage, AnUnreachableGoalStopsTheScript) {
  const Scene scene = scene_of(pen_around({4, 0, 0}), {Step(deeds::Go{.to = Vec3(4, 0, 0)}), acting("jump", 1)});
  const Take take = perform(models(), scene, {}, {});
  ASSERT_EQ(take.segments.size(), 1U);
  EXPECT_EQ(take.segments[0].outcome, Segment::Outcome::Failed);
  EXPECT_NE(take.segments[0].reason.find("unreachable"), std::string::npos);
}

TEST(Stage, SitsOnASofaAndGetsUp) {
  const Prop sofa = prop_at(PropType::Sofa, "sofa", {0, 0, -1.2F});
  expect_able(scene_of({sofa}, {Step(deeds::Sit{"sofa"}), Step(deeds::GetUp{})}), [&](const Take& take) {
    const Vec3 seated = place_of(take, kPelvis, take.segments[0].last) - sofa.position;
    return std::abs(seated.z()) < 0.275F && seated.y() < sofa.size.y() + 0.2F && place_of(take, kHead).y() > 1.4F;
  });
}

TEST(Stage, LiesOnABed) {
  expect_able(scene_of({prop_at(PropType::Bed, "bed", {1.5F, 0, 0})}, {Step(deeds::Lie{"bed"})}), [](const Take& take) {
    const Vec3 head = place_of(take, kHead);
    return std::abs(head.x() - 1.5F) < 0.5F && head.y() > 0.45F && head.y() < 0.8F;
  });
}

TEST(Stage, KnocksABagOver) {
  for (const Joint limb : {kRightWrist, kLeftFoot}) {
    const Step step(deeds::Strike{.prop = "bag", .limb = limb});
    expect_able(scene_of({prop_at(PropType::Bag, "bag", {0, 0, 1.3F})}, {step}),
                [](const Take& take) { return (last_place_of_prop(take, 0).rotation * Vec3::UnitY()).y() < 0.5F; });
  }
}

TEST(Stage, ReachesAPoint) {
  const Vec3 point(0.4F, 1.5F, 1.2F);
  const Step step(deeds::Reach{point, kLeftWrist});
  expect_able(scene_of({}, {step}), [&](const Take& take) {
    return (place_of(take, kLeftWrist, take.segments[0].moment.value_or(0)) - point).norm() < 0.07F;
  });
}

TEST(Stage, CarriesABoxFromTableToTable) {
  const Vec3 size(0.6F, 0.7F, 0.45F);
  const Vec3 goal(1.8F, 0.7F, 1.2F);
  const Scene scene =
      scene_of({prop_at(PropType::Box, "box", {0, 0.7F, 1.2F}), prop_at(PropType::Block, "from", {0, 0, 1.2F}, size),
                prop_at(PropType::Block, "to", {1.8F, 0, 1.2F}, size)},
               {Step(deeds::Carry{"box", goal})});
  expect_able(scene, [&](const Take& take) { return (last_place_of_prop(take, 0).position - goal).norm() < 0.15F; });
}

TEST(Stage, GetsUpAfterABlowAndGoesOn) {
  const Scene scene = scene_of({}, {Step(deeds::Go{.to = Vec3(0, 0, 2)})}, {{0.3F, {0, 0, -300}}});
  expect_able(scene, [](const Take& take) {
    return count_falls(take) >= 1 && (place_of(take, kPelvis) - Vec3(0, 0.95F, 2)).norm() < 0.3F;
  });
}

TEST(Stage, AssistActsOnlyWhenAskedFor) {
  const auto most_help = [](const Parameters& parameters) {
    const Take take = perform(models(), scene_of({}, {acting("run", 2)}, {{1, {120, 0, 0}}}), parameters, {});
    float most = 0;
    for (const FrameFacts& facts : take.facts)
      most = std::max(most, facts.assist_force.norm() + facts.assist_torque.norm());
    return most;
  };
  Parameters helped;
  helped.set("tracker.assist", 0.5);
  EXPECT_EQ(most_help({}), 0);
  EXPECT_GT(most_help(helped), 10);
}

TEST(Stage, ANewPromptTakesOverAtOnceAndSmoothly) {
  Stage stage(models(), {}, {});
  Take take;
  record(take, stage, 20);
  const int plans = stage.status().plans;
  stage.say("raise both arms");
  record(take, stage, 1);
  EXPECT_EQ(stage.status().plans, plans + 1);
  EXPECT_LT((place_of(take, kLeftWrist) - place_of(take, kLeftWrist, 19)).norm(), 0.02F);
  record(take, stage, 40);
  EXPECT_GT(place_of(take, kLeftWrist).y(), 1.3F);
}

TEST(Stage, GoesOnFromTheMiddleOfATakeWithoutAJump) {
  const Take walked = perform(models(), scene_of({}, {acting("walk", 3)}), {}, {});
  Stage stage(models(), walked, 60, {});
  stage.say("wave");
  const WorldPose next = forward_kinematics(stage.step().pose);
  for (const Joint joint : {kPelvis, kHead, kLeftWrist, kRightAnkle}) {
    EXPECT_LT((next.positions[joint] - place_of(walked, joint, 61)).norm(), 0.04F);
  }
}

TEST(Stage, DivergenceKeepsTheTakeAndAResetEndsIt) {
  Stage stage(models(), scene_of({}, {acting("walk", 5)}), {});
  Take take;
  record(take, stage, 10);
  stage.push({1e8F, 0, 0});
  record(take, stage, 10);
  EXPECT_TRUE(stage.status().diverged);
  EXPECT_EQ(take.segments[0].reason, "the simulation diverged");
  EXPECT_LT((place_of(take, kPelvis) - place_of(take, kPelvis, 9)).norm(), 0.01F);
  stage.reset_actor();
  record(take, stage, 30);
  EXPECT_FALSE(stage.status().diverged);
  EXPECT_GT(place_of(take, kHead).y(), 1.4F);
}

TEST(Track, FollowsAMotionAndSaysWhenItCannot) {
  PerformOptions planned;
  planned.physics = false;
  Motion motion = perform(models(), scene_of({}, {acting("walk", 3)}), {}, planned).motion;
  const Take followed = track(*models(), motion, {});
  EXPECT_EQ(followed.segments[0].outcome, Segment::Outcome::Done);
  EXPECT_LT((followed.motion.poses.back().root - motion.poses.back().root).norm(), 0.3F);
  for (int frame = 30; frame < motion.frames(); ++frame) motion.poses[frame].root.y() += 2;
  const Segment lost = track(*models(), motion, unaided()).segments[0];
  EXPECT_EQ(lost.outcome, Segment::Outcome::Failed);
  EXPECT_NE(lost.reason.find("try tracker.assist=auto"), std::string::npos);
}

TEST(Track, TheWireHoldsAHoverAndNothingElse) {
  Motion motion{kTakeFps, std::vector(240, standing_pose())};
  for (int frame = 0; frame < 60; ++frame) {
    motion.poses[90 + frame].root.y() += 0.7F * std::sin(kPi * static_cast<float>(frame) / 60);
  }
  const Take take = track(*models(), motion, {});
  EXPECT_EQ(take.segments[0].outcome, Segment::Outcome::Done);
  EXPECT_NEAR(take.motion.poses[120].root.y(), motion.poses[120].root.y(), 0.25F);
  EXPECT_GT(take.facts[120].assist_force.y(), 300);
  for (const int frame : {10, 60, 190, 230}) EXPECT_EQ(take.facts[frame].assist_force, Vec3::Zero()) << frame;
}

TEST(Track, GetsUpAfterALossAndRejoinsTheMotion) {
  // It leans too far to stand, springs back, and in the end holds out an arm.
  Motion motion{kTakeFps, std::vector(540, standing_pose())};
  for (int frame = 0; frame < 60; ++frame) {
    Pose& pose = motion.poses[15 + frame];
    pose.rotations[kPelvis] = from_rotation_vector({-1.3F * std::sin(kPi * static_cast<float>(frame) / 60), 0, 0});
  }
  for (int frame = 300; frame < motion.frames(); ++frame) {
    motion.poses[frame].rotations[kLeftShoulder] = standing_pose().rotations[kLeftShoulder].slerp(
        smoothstep(static_cast<float>(frame - 300) / 30), Quat::Identity());
  }
  const Take take = track(*models(), motion, unaided());
  ASSERT_EQ(take.frames(), motion.frames());
  EXPECT_EQ(take.segments[0].outcome, Segment::Outcome::Failed);
  EXPECT_GE(count_falls(take), 1);
  EXPECT_FALSE(take.facts.back().fallen);
  EXPECT_LT((place_of(take, kLeftWrist) - forward_kinematics(motion.poses.back()).positions[kLeftWrist]).norm(), 0.3F);
  for (int frame = 1; frame < take.frames(); ++frame) {
    ASSERT_LT((take.motion.poses[frame].root - take.motion.poses[frame - 1].root).norm(), 0.2F) << frame;
  }
}

TEST(Track, PutsASeatUnderASitterAndNoneUnderAStander) {
  Pose seated = standing_pose();
  seated.root.y() = 0.57F;
  for (const int side : {0, 1}) {
    seated.rotations[kLeftHip + side] = from_rotation_vector({-kPi / 2, 0, 0});
    seated.rotations[kLeftKnee + side] = from_rotation_vector({kPi / 2, 0, 0});
  }
  std::vector<std::string> notices;
  const Take take = track(*models(), {kTakeFps, std::vector(90, moved(seated, 1, {2, 0, 0}))}, unaided(), {}, &notices);
  EXPECT_EQ(take.segments[0].outcome, Segment::Outcome::Done);
  EXPECT_LT((place_of(take, kPelvis) - Vec3(2, 0.57F, 0)).norm(), 0.1F);
  EXPECT_EQ(props_at(take, 89).size(), 1U);
  ASSERT_EQ(notices.size(), 1U);
  EXPECT_NE(notices[0].find("seat"), std::string::npos);
  EXPECT_TRUE(track(*models(), {kTakeFps, std::vector(30, standing_pose())}, {}).tracks.empty());
}

TEST(Track, RetakesGetFartherAndLeaveNoSeam) {
  PerformOptions planned;
  planned.physics = false;
  Parameters weak = unaided();
  weak.set("tracker.strength", 0.5);
  long gained = 0;
  for (const char* prompt : {"run", "skip", "dance", "hop on the left foot"}) {
    const Motion motion = perform(models(), scene_of({}, {acting(prompt, 6)}), {}, planned).motion;
    const auto frames_followed = [&](int retakes) {
      weak.set("tracker.retakes", retakes);
      const Take take = track(*models(), motion, weak);
      EXPECT_EQ(take.frames(), motion.frames());
      const long followed =
          std::ranges::find_if(take.facts, [](const FrameFacts& facts) { return facts.tracking_error > 0.45F; }) -
          take.facts.begin();
      for (int frame = 2; frame < followed; ++frame) {
        const auto root = [&](int back) { return take.motion.poses[frame - back].root; };
        EXPECT_LT((root(0) - 2 * root(1) + root(2)).norm(), 0.08F) << prompt << " at frame " << frame;
      }
      return followed;
    };
    const long gain = frames_followed(16) - frames_followed(0);
    EXPECT_GE(gain, 0) << prompt;
    gained += gain;
  }
  EXPECT_GT(gained, 0);
}

}  // namespace
}  // namespace understudy

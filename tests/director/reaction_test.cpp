#include <gtest/gtest.h>

#include "core/base/assets.h"
#include "core/base/error.h"
#include "core/director/perform.h"
#include "core/take/edit.h"

namespace understudy {
namespace {

const std::shared_ptr<const Models>& reacting_models() {
  static const auto loaded = load_models(assets_folder());
  return loaded;
}

Scene one_act(const std::string& prompt, float seconds, std::vector<Push> pushes = {}) {
  Scene scene;
  Step& step = scene.script.emplace_back(deeds::Act{prompt});
  step.seconds = seconds;
  scene.pushes = std::move(pushes);
  return scene;
}

Parameters with_one(std::string_view name, double value) {
  Parameters parameters;
  parameters.set(name, value);
  return parameters;
}

Vec3 joint_in(const Pose& pose, Joint joint) { return forward_kinematics(pose).positions[joint]; }

/// The farthest that a joint gets from where it began.
float excursion_of(const Take& take, Joint joint) {
  float most = 0;
  for (const Pose& pose : take.motion.poses)
    most = std::max(most, (joint_in(pose, joint) - joint_in(take.motion.poses.front(), joint)).norm());
  return most;
}

int plans_in(const Scene& scene, const Parameters& parameters, bool physics = true) {
  Stage stage(reacting_models(), scene, parameters, physics);
  while (stage.busy()) stage.step();
  return stage.status().plans;
}

TEST(Reaction, OnlyAShoveBringsMorePlans) {
  const Scene calm = one_act("walk", 3);
  const Scene shoved = one_act("walk", 3, {{1.5F, {50, 0, 0}}});
  const int by_the_clock = plans_in(calm, {}, false);
  EXPECT_LE(plans_in(calm, {}), by_the_clock + 1);  // The act itself may ask for one as the gait sets off.
  EXPECT_GE(plans_in(shoved, {}), by_the_clock + 4);
}

TEST(Reaction, AnOpenLoopPlansAsIfNothingHadHappened) {
  Scene scene;
  scene.script.emplace_back(deeds::Go{.to = Vec3(1, 0, 4)});
  const auto planned_end = [&scene](bool closed, float impulse) {
    scene.pushes = {{1, {impulse, 0, 0}}};
    Stage stage(reacting_models(), scene, with_one("planner.closed_loop", closed ? 1 : 0));
    for (int frame = 0; frame < 55; ++frame) stage.step();
    return Vec3(stage.status().plan.poses.front().root);
  };
  EXPECT_EQ(planned_end(false, 30), planned_end(false, 0));
  EXPECT_GT((planned_end(true, 30) - planned_end(true, 0)).norm(), 0.02F);
}

TEST(Reaction, AHitMovesThePartThatWasHit) {
  const auto hit = [](Joint joint) {
    return perform(reacting_models(), one_act("stand still", 1, {{0.2F, {0, 0, -8}, joint}}), {}, {});
  };
  const Take hand = hit(kLeftWrist);
  EXPECT_GT(excursion_of(hand, kLeftWrist), 0.3F);
  EXPECT_LT(excursion_of(hand, kRightWrist), 0.12F);
  EXPECT_LT(excursion_of(hit(kSpine3), kLeftWrist), 0.12F);
}

TEST(Reaction, AFallingBodyLandsOnItsArmsAndGetsUpUnaided) {
  constexpr std::uint32_t kArms = 1U << kLeftWrist | 1U << kRightWrist | 1U << kLeftElbow | 1U << kRightElbow;
  constexpr std::uint32_t kChestAndHead = 1U << kSpine3 | 1U << kHead;
  for (const Vec3& impulse : {Vec3(0, 0, 220), Vec3(0, 0, -220)}) {
    const Take take = perform(reacting_models(), one_act("stand still", 10, {{0.2F, impulse}}), {}, {});
    const auto first_touch = [&take](std::uint32_t parts) {
      return std::ranges::find_if(take.facts,
                                  [parts](const FrameFacts& facts) { return (facts.contacts & parts) != 0; });
    };
    EXPECT_LT(first_touch(kArms), first_touch(kChestAndHead));
    EXPECT_GE(count_falls(take), 1);
    EXPECT_GT(joint_in(take.motion.poses.back(), kHead).y(), 1.4F);
    EXPECT_TRUE(
        std::ranges::none_of(take.facts, [](const FrameFacts& facts) { return facts.fallen && is_assisted(facts); }));
  }
}

TEST(Reaction, APlanMadeInTheFrameOfAFallOwesNothingToTheActThatFell) {
  // With a plan every third frame, one of three falls in a row meets one.
  for (const float at : {1.5F, 1.54F, 1.57F}) {
    const Take take = perform(reacting_models(), one_act("wave", 12, {{at, Vec3(0, 0, -250)}}),
                              with_one("planner.replan_interval", 0.1), {});
    EXPECT_EQ(count_falls(take), 1);
    EXPECT_GT(joint_in(take.motion.poses.back(), kHead).y(), 1.4F);
  }
}

TEST(Reaction, APulledHandComesAndThenGoesBack) {
  Stage stage(reacting_models(), one_act("stand still", 9), {});
  const auto after = [&stage](int frames) {
    for (int frame = 1; frame < frames; ++frame) stage.step();
    return stage.step().pose;
  };
  const Vec3 near(0.45F, 1.35F, 0.35F);
  after(5);
  stage.pull(kLeftWrist, near);
  EXPECT_LT((joint_in(after(30), kLeftWrist) - near).norm(), 0.1F);
  stage.let_go();
  EXPECT_LT(joint_in(after(60), kLeftWrist).y(), 1.05F);

  // However far the point, 300 N move 70 kg by less than 0.25 m in a third of a second.
  const Vec3 before = after(1).root;
  stage.pull(kLeftWrist, {1e30F, 1, 0});
  EXPECT_LT((after(10).root - before).norm(), 0.25F);
  EXPECT_GT((after(40).root - before).x(), 0.5F);
  EXPECT_FALSE(stage.status().diverged);
  EXPECT_THROW(stage.pull(kHead, {std::nanf(""), 0, 0}), InputError);
}

TEST(Reaction, ForesightSparesTheWireWhereItCanAndNotWhereItCannot) {
  const auto wired_frames = [](const std::string& prompt, bool foresight) {
    const Take take =
        perform(reacting_models(), one_act(prompt, 4), with_one("tracker.foresight", foresight ? 1 : 0), {});
    EXPECT_EQ(count_falls(take), 0) << prompt;
    return std::ranges::count_if(take.facts, is_assisted);
  };
  EXPECT_LT(4 * wired_frames("squat to the heels, arms hanging", true),
            wired_frames("squat to the heels, arms hanging", false));
  EXPECT_GT(wired_frames("flip backwards high in the air", true), 0);
}

}  // namespace
}  // namespace understudy

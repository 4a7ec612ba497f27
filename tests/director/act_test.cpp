#include "core/tasks/act.h"

#include <gtest/gtest.h>

#include "core/base/assets.h"
#include "core/director/perform.h"

namespace understudy {
namespace {

/// Nine seconds of the planner alone, so that what is counted does not hang on balance.
Motion planned(const std::string& prompt) {
  static const auto loaded = load_models(assets_folder());
  Scene scene;
  Step& step = scene.script.emplace_back();
  step.prompt = prompt;
  step.seconds = 9;
  PerformOptions options;
  options.physics = false;
  return perform(loaded, scene, {}, options).motion;
}

int kicks_in(const std::string& prompt) {
  int kicks = 0;
  bool up = false;
  for (const Pose& pose : planned(prompt).poses) {
    const float height = forward_kinematics(pose).positions[kLeftAnkle].y();
    kicks += !up && height > 0.45F ? 1 : 0;
    up = height > (up ? 0.2F : 0.45F);
  }
  return kicks;
}

TEST(Act, ReadsHowOftenItIsAsked) {
  EXPECT_EQ(times_asked("kick"), 1);
  EXPECT_EQ(times_asked("stand on one leg with two arms out"), 1);
  EXPECT_EQ(times_asked("keep your hands up"), 1);
  EXPECT_EQ(times_asked("Bow TWICE!"), 2);
  EXPECT_EQ(times_asked("jump three times"), 3);
  EXPECT_EQ(times_asked("do 12 squats"), 12);
  for (const char* endless :
       {"kick repeatedly", "keep punching", "squat again and again", "nod a few times", "times"}) {
    EXPECT_EQ(times_asked(endless), std::nullopt) << endless;
  }
}

TEST(Act, AOneOffActionIsDoneAsOftenAsAsked) {
  EXPECT_EQ(kicks_in("kick with the left leg"), 1);
  EXPECT_EQ(kicks_in("kick with the left leg twice"), 2);
  EXPECT_GE(kicks_in("keep kicking with the left leg"), 3);
}

TEST(Act, AClapKeepsTimeWithThePulse) {
  int claps = 0;
  bool together = false;
  for (const Pose& pose : planned("clap your hands").poses) {
    const PerJoint<Vec3> places = forward_kinematics(pose).positions;
    const float gap = places[kLeftWrist].x() - places[kRightWrist].x();
    claps += !together && gap < 0.2F ? 1 : 0;
    together = gap < (together ? 0.35F : 0.2F);
  }
  EXPECT_NEAR(claps, 9 * 1.6, 2);
}

TEST(Act, PushUpsGoDownAndUpOnPlantedHands) {
  const Motion motion = planned("do push ups");
  int pushes = 0;
  bool down = false;
  for (int frame = motion.frames() / 3; frame < motion.frames(); ++frame) {
    const PerJoint<Vec3> places = forward_kinematics(motion.poses[frame]).positions;
    ASSERT_LT(std::max(places[kLeftWrist].y(), places[kRightWrist].y()), 0.2F);
    pushes += down && places[kNeck].y() > 0.5F ? 1 : 0;
    down = places[kNeck].y() < (down ? 0.5F : 0.38F);
  }
  EXPECT_GE(pushes, 3);
}

TEST(Act, ATurnEndsAndAWalkGoesOn) {
  EXPECT_NEAR(heading_of(planned("turn left").poses.back()), kPi / 2, radians(30));
  EXPECT_GT(planned("walk forward").poses.back().root.norm(), 7);
}

}  // namespace
}  // namespace understudy

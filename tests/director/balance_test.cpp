#include "core/director/balance.h"

#include <gtest/gtest.h>

#include "core/base/assets.h"
#include "core/director/stage.h"
#include "core/motion/ik.h"
#include "core/physics/anatomy.h"

namespace understudy {
namespace {

/// Two seconds of standing, in which the right ankle is moved by what `way` gives for each frame.
Motion moving_right_foot(const std::function<Vec3(float)>& way) {
  Motion plan{24, {}};
  for (int frame = 0; frame <= 48; ++frame) {
    Pose pose = standing_pose();
    const PerJoint<Vec3> stood = forward_kinematics(pose).positions;
    pose.root.y() -= 0.06F;
    solve_limb(pose, kLeftAnkle, stood[kLeftAnkle]);
    solve_limb(pose, kRightAnkle, stood[kRightAnkle] + way(static_cast<float>(frame)));
    plan.poses.push_back(pose);
  }
  return plan;
}

Vec3 planned_joint(const Motion& plan, int frame, Joint joint) {
  return forward_kinematics(plan.poses[frame]).positions[joint];
}

TEST(Balance, LeavesAStandingBodyAlone) {
  const Motion still = moving_right_foot([](float) { return Vec3(0, 0, 0); });
  Motion plan = still;
  keep_balance(adult_anatomy(), plan, 0);
  for (int frame = 0; frame < plan.frames(); ++frame)
    EXPECT_LT((plan.poses[frame].root - still.poses[frame].root).norm(), 0.005F) << frame;
}

TEST(Balance, PutsTheWeightOverTheFootThatStays) {
  const Motion raw = moving_right_foot([](float frame) { return Vec3(0, 0.15F * smoothstep((frame - 14) / 4), 0); });
  Motion plan = raw;
  keep_balance(adult_anatomy(), plan, 0);
  EXPECT_EQ(plan.poses[0].root, raw.poses[0].root);
  EXPECT_GT(plan.poses[13].root.x(), raw.poses[13].root.x() + 0.015F) << "it begins before the other foot is lifted";
  EXPECT_NEAR(plan.poses[30].root.x(), planned_joint(plan, 30, kLeftAnkle).x(), 0.06F);
  for (const Joint ankle : {kLeftAnkle, kRightAnkle})
    EXPECT_LT((planned_joint(plan, 30, ankle) - planned_joint(raw, 30, ankle)).norm(), 0.002F);
}

TEST(Balance, SwingsAFootRoundTheOther) {
  Motion plan = moving_right_foot([](float frame) {
    const float share = smoothstep((frame - 14) / 16);
    return Vec3(0.18F, 0.08F * std::sin(kPi * share), 0.6F * share - 0.3F);
  });
  const Motion raw = plan;
  ASSERT_LT(planned_joint(raw, 22, kLeftAnkle).x() - planned_joint(raw, 22, kRightAnkle).x(), 0.05F);
  keep_balance(adult_anatomy(), plan, 0);
  const float foot_width = 2 * adult_anatomy().links[kLeftAnkle].half.x();
  EXPECT_GT(planned_joint(plan, 22, kLeftAnkle).x() - planned_joint(plan, 22, kRightAnkle).x(), foot_width);
  EXPECT_LT((planned_joint(plan, 34, kRightAnkle) - planned_joint(raw, 34, kRightAnkle)).norm(), 0.002F)
      << "it lands as before";
}

TEST(ShortActs, AJumpThatIsCutOffBeforeItsFlightRaisesANotice) {
  Scene scene;
  scene.script.emplace_back(deeds::Act{"jump"});
  scene.script[0].seconds = 0.5F;
  Stage stage(load_models(assets_folder()), scene, Parameters{});
  stage.step();
  const std::vector<std::string> notices = stage.take_notices();
  ASSERT_EQ(notices.size(), 1U);
  EXPECT_NE(notices[0].find("is cut off"), std::string::npos);
}

}  // namespace
}  // namespace understudy

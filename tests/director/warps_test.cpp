#include "core/tasks/warps/warps.h"

#include <gtest/gtest.h>

#include "core/take/take.h"

namespace understudy {
namespace {

Motion still_plan() { return {kPlanFps, std::vector(kPlanFrames + 1, standing_pose())}; }

Vec3 place_of(const Pose& pose, Joint joint) { return forward_kinematics(pose).positions[joint]; }

Warp touch_of(const Toucher& toucher, const TouchGoal& goal) {
  return warps::Touch{toucher, Schedule<TouchGoal>([&goal](float /*seconds*/) { return goal; })};
}

Unmet warped(Motion& plan, const std::vector<Warp>& asked) { return apply_warps(adult_anatomy(), asked, plan); }

const Vec3 kBeforeChest(-0.2F, 1.2F, 0.3F);

TEST(Warps, LeaveAPlanAloneWithNoWeight) {
  Motion plan = still_plan();
  EXPECT_EQ(warped(plan, {}), Unmet{});
  EXPECT_EQ(warped(plan, {touch_of({kRightWrist}, {{9, 9, 9}, 0})}), Unmet{});
  EXPECT_EQ(place_of(plan.poses.back(), kRightWrist), place_of(standing_pose(), kRightWrist));
}

TEST(Warps, MeetAContactWithinReach) {
  using By = Toucher::By;
  for (const By by : {By::Bone, By::Palm, By::EasedPalm, By::BracedWrist}) {
    Motion plan = still_plan();
    const Unmet unmet = warped(plan, {touch_of({kRightWrist, by}, {kBeforeChest, 1, yaw(kPi / 2)})});
    const WorldPose world = forward_kinematics(plan.poses.back());
    const Vec3 touching = by == By::Palm || by == By::EasedPalm ? palm_of(adult_anatomy(), world, kRightWrist)
                                                                : world.positions[kRightWrist];
    EXPECT_LT((touching - kBeforeChest).norm(), 1e-3F) << static_cast<int>(by);
    EXPECT_LT(unmet[kRightWrist], 1e-3F) << static_cast<int>(by);
  }
}

TEST(Warps, ReportWhatTheArmLacks) {
  const auto& offsets = actor_skeleton().offsets;
  const float arm = offsets[kRightElbow].norm() + offsets[kRightWrist].norm();
  Motion plan = still_plan();
  const Unmet unmet =
      warped(plan, {touch_of({kRightWrist}, {place_of(standing_pose(), kRightShoulder) + Vec3(0, 0, 2)})});
  EXPECT_NEAR(unmet[kRightWrist], 2 - arm, 0.005F);
  EXPECT_EQ(unmet[kLeftWrist], 0);
}

TEST(Warps, ReportAContactThatALaterOneUndoes) {
  Motion plan = still_plan();
  const Unmet unmet = warped(plan, {touch_of({kRightWrist}, {kBeforeChest}), warps::Drift{Vec2::UnitX(), 0.25F, 1}});
  EXPECT_NEAR(unmet[kRightWrist], 0.25F, 1e-3F);
}

TEST(Warps, CarryAGoalWithTheBodyAtEitherFrameRate) {
  const auto rising = [](float seconds) {
    return TouchGoal{kBeforeChest + Vec3(0, seconds / 10, 0), 1, Quat::Identity(), Vec3(0, 0, 1).asDiagonal()};
  };
  for (const bool resamples : {false, true}) {
    std::vector<Warp> asked{warps::Drift{Vec2::UnitY(), 9, 1},
                            warps::Touch{{kRightWrist}, Schedule<TouchGoal>(rising)}};
    if (resamples) asked.insert(asked.begin(), warps::Resample{});
    Motion plan = still_plan();
    warped(plan, asked);
    EXPECT_EQ(plan.fps, resamples ? kTakeFps : kPlanFps);
    for (int frame = 0; frame < plan.frames(); ++frame) {
      const float seconds = static_cast<float>(frame) / plan.fps;
      const Vec3 wanted = kBeforeChest + Vec3(0, seconds / 10, standing_pose().root.z() + seconds);
      EXPECT_LT((place_of(plan.poses[frame], kRightWrist) - wanted).norm(), 1e-4F) << frame;
    }
  }
}

}  // namespace
}  // namespace understudy

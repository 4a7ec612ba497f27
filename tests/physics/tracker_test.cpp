#include "core/tracker/tracker.h"

#include <gtest/gtest.h>

#include "core/base/assets.h"
#include "core/base/random.h"
#include "core/physics/anatomy.h"
#include "core/tracker/mend.h"

namespace understudy {
namespace {

/// Half a second of smooth nonsense, well above the floor.
Motion writhing(Random& random) {
  Pose end = moved(standing_pose(), random.uniform(-1, 1), {random.normal(), 3, random.normal()});
  for (Quat& rotation : end.rotations) {
    rotation *= from_rotation_vector(0.08F * Vec3{random.normal(), random.normal(), random.normal()});
  }
  Motion motion{kTrackerFps, {}};
  for (int i = 5; i < 20; ++i) {
    motion.poses.push_back(blend(moved(standing_pose(), 0, {0, 3, 0}), end, static_cast<float>(i) / 20));
  }
  return motion;
}

Observation observation_of(Motion motion, const std::function<Pose(const Pose&)>& change) {
  std::ranges::transform(motion.poses, motion.poses.begin(), change);
  const std::vector<BodyState> states = states_of(adult_anatomy(), motion);
  return Tracker().observation(World(adult_anatomy(), states[0]), {std::span(states).subspan(2), {}});
}

TEST(Tracker, SeesTheSameWhereverItStandsAndTheMirrorImageInAMirror) {
  Random random(2);
  for (int trial = 0; trial < 10; ++trial) {
    const Motion motion = writhing(random);
    Observation seen = observation_of(motion, [](const Pose& pose) { return pose; });
    const float turn = random.uniform(-3, 3);
    const Observation elsewhere = observation_of(motion, [turn](const Pose& p) { return moved(p, turn, {4, 0, -7}); });
    EXPECT_LT((elsewhere - seen).cwiseAbs().maxCoeff(), 2e-3F);
    seen.tail<kOddObservations>() *= -1;
    EXPECT_LT((observation_of(motion, mirrored) - seen).cwiseAbs().maxCoeff(), 2e-3F);
  }
}

TEST(Tracker, AssistIsSlackOnThePlanAndBoundedOffIt) {
  const std::vector<BodyState> states = states_of(adult_anatomy(), {kTrackerFps, {standing_pose(), standing_pose()}});
  EXPECT_EQ(assist_toward(states[0], {states, {}}, 1).force, Vec3::Zero());
  for (const float level : {0.F, 0.3F, 1.F}) {
    const Assist assist = assist_toward(states[0], {states, {{9, 0, 0}, yaw(2)}}, level);
    EXPECT_NEAR(assist.force.norm(), level * 350, 0.1F);
    EXPECT_NEAR(assist.torque.norm(), level * 200, 0.1F);
  }
  BodyState struck = states[0];
  struck.centre_velocity = {3, 0, 0};
  EXPECT_EQ(assist_toward(struck, {states, {}}, 1).force, Vec3::Zero());
}

TEST(Mend, AHoverIsGroundedAndALeapFallsAtGravity) {
  Motion motion{kTrackerFps, std::vector(60, moved(standing_pose(), 0, {0, 0.1F, 0}))};
  EXPECT_NEAR(adult_anatomy().lowest_point(forward_kinematics(mended(adult_anatomy(), motion).poses[30])), 0, 0.005F);

  motion.poses.assign(60, standing_pose());
  for (int frame = -7; frame <= 7; ++frame) {
    motion.poses[30 + frame].root.y() += 0.3F * (1 - std::abs(static_cast<float>(frame)) / 8);
  }
  const Motion leap = mended(adult_anatomy(), motion);
  for (int frame = 26; frame <= 34; ++frame) {
    const auto height = [&](int on) { return leap.poses[frame + on].root.y(); };
    EXPECT_NEAR((height(1) - 2 * height(0) + height(-1)) * kTrackerFps * kTrackerFps, -kGravity, 0.05F) << frame;
  }
}

TEST(Mend, AHandThatReachesThroughTheFloorIsLaidOnIt) {
  Pose pose = standing_pose();
  pose.root.y() -= forward_kinematics(pose).positions[kLeftWrist].y() - 0.05F;
  const Vec3 wrist = forward_kinematics(pose).positions[kLeftWrist];
  lay_hands_on_floor(adult_anatomy(), pose);
  EXPECT_NEAR(adult_anatomy().lowest_point(kLeftWrist, forward_kinematics(pose)), 0, 0.01F);
  EXPECT_LT((forward_kinematics(pose).positions[kLeftWrist] - wrist).norm(), 0.05F);
}

TEST(Mend, AHipBentPastHalfATurnStaysBentForward) {
  const Quat kept = adult_anatomy().within_limits(kLeftHip, from_rotation_vector({radians(-190), 0, 0}));
  EXPECT_NEAR(degrees(rotation_vector(kept).x()), -155, 0.5F);
}

TEST(Tracker, ThePolicyKeepsItsFeetUnderAShoveThatFloorsTheServosAlone) {
  const Policy policy = load_policy(assets_folder() / "tracker.weights");
  const std::vector<BodyState> states = states_of(adult_anatomy(), {kTrackerFps, {standing_pose(), standing_pose()}});
  const Reference reference{states, {}};
  World balanced(adult_anatomy(), states[0]);
  World stiff(adult_anatomy(), states[0]);
  Tracker learned;
  Tracker servos;
  for (int frame = 0; frame < 6 * kTrackerFps; ++frame) {
    Efforts efforts;
    if (frame >= 15 && frame < 18) efforts.shoves = {{kSpine3, {0, 0, -150}}};
    EXPECT_EQ(learned.follow(policy, balanced, reference, efforts).force, Vec3::Zero());
    servos.advance(stiff, reference, Action::Zero(), efforts);
  }
  EXPECT_GT(balanced.body().world.positions[kHead].y(), 1.4F);
  float off_the_feet = 0;
  for (int joint = 0; joint < kJointCount; ++joint) {
    if (joint != kLeftAnkle && joint != kRightAnkle) off_the_feet += stiff.contact_forces()[joint].y();
  }
  EXPECT_GT(off_the_feet, 50);
}

}  // namespace
}  // namespace understudy

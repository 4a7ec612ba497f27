#include <gtest/gtest.h>

#include "core/base/assets.h"
#include "core/physics/anatomy.h"
#include "core/tasks/acts/trial.h"
#include "core/tasks/falls.h"

namespace understudy {
namespace {

const Policy& shipped_policy() {
  static const Policy policy = load_policy(assets_folder() / "tracker.weights");
  return policy;
}

/// `pose_at` takes seconds.
Motion keyed_motion(float seconds, const std::function<Pose(float)>& pose_at, float fps = kTakeFps) {
  Motion motion{fps, {}};
  for (int frame = 0; frame <= std::lround(seconds * fps); ++frame) {
    motion.poses.push_back(pose_at(static_cast<float>(frame) / fps));
  }
  return motion;
}

/// From 2 s to 3.5 s, a slow somersault with straight legs, which no jump could give.
Pose floating_flip(float seconds) {
  const float share = smoothstep((seconds - 2) / 1.5F);
  Pose pose = standing_pose();
  pose.root.y() += 0.8F * std::sin(kPi * share);
  pose.rotations[kPelvis] = from_rotation_vector({-2 * kPi * share, 0, 0}) * pose.rotations[kPelvis];
  return pose;
}

/// From 1 s to 2 s, topples backward like a plank.
Pose toppling(float seconds) {
  const float share = std::clamp(seconds - 1, 0.F, 1.F);
  const Quat turn = from_rotation_vector({-kPi / 2 * share * share * share, 0, 0});
  Pose pose = standing_pose();
  pose.root = turn * pose.root;
  pose.rotations[kPelvis] = turn * pose.rotations[kPelvis];
  pose.root.y() -= adult_anatomy().lowest_point(forward_kinematics(pose));
  return pose;
}

struct StuntRun {
  int falls = 0;
  float worst_error = 0;
  float most_force = 0;
  float head = 0;
};

StuntRun run_stunt(const Motion& motion, std::span<const float> wire, const Parameters& parameters = {},
                   std::span<const Push> pushes = {}) {
  Actor actor(shipped_policy(), states_of(adult_anatomy(), motion).front());
  actor.set_settings(tracker_settings(parameters));
  actor.follow(motion, 0);
  FallWatch watch;
  StuntRun run;
  for (int frame = 0; frame + 1 < motion.frames(); ++frame) {
    const FrameFacts facts = actor.step({shove_at(pushes, frame), 0, false, wire.empty() ? 0 : wire[frame]});
    run.falls += watch.fell(actor.anatomy(), actor.body(), actor.reference()) ? 1 : 0;
    run.worst_error = std::max(run.worst_error, facts.tracking_error);
    run.most_force = std::max(run.most_force, facts.assist_force.norm());
  }
  run.head = actor.body().world.positions[kHead].y();
  return run;
}

TEST(Stunt, WhatTheBodyCanDoNeedsNoWire) {
  const auto standing = [](float) { return standing_pose(); };
  EXPECT_EQ(least_wire(shipped_policy(), keyed_motion(2, standing, 20)), std::vector<float>(61, 0.F));
  EXPECT_EQ(least_wire(shipped_policy(), keyed_motion(0, standing)), std::vector<float>{0});
  EXPECT_TRUE(least_wire(shipped_policy(), {}).empty());
}

TEST(Stunt, TheWireCarriesAFlipAndNothingElse) {
  const Motion flip = keyed_motion(6, floating_flip);
  const std::vector<float> wire = least_wire(shipped_policy(), flip);
  ASSERT_EQ(wire.size(), flip.poses.size());
  EXPECT_EQ(*std::max_element(wire.begin(), wire.begin() + 40), 0);
  EXPECT_EQ(*std::max_element(wire.end() - 30, wire.end()), 0);
  const StuntRun run = run_stunt(flip, wire);
  EXPECT_EQ(run.falls, 0);
  EXPECT_LT(run.worst_error, 0.45F);
  EXPECT_GT(run.head, 1.4F);
  EXPECT_GT(run.most_force, adult_anatomy().mass() * kGravity / 2);
  EXPECT_LE(run.most_force, kWireForceCap + 1);

  Parameters unaided;
  unaided.set("tracker.assist", 0);
  const StuntRun alone = run_stunt(flip, wire, unaided);
  EXPECT_EQ(alone.most_force, 0);
  EXPECT_GT(alone.worst_error, 0.5F);
}

TEST(Stunt, TheWireDoesNotResistABlow) {
  const Motion standing = keyed_motion(2.2F, [](float) { return standing_pose(); });
  const std::vector<float> wire(standing.poses.size(), 1.F);
  const StuntRun run = run_stunt(standing, wire, {}, std::array{Push{0.3F, {0, 0, -250}}});
  EXPECT_EQ(run.falls, 1);
  EXPECT_LT(run.head, 0.6F);
}

TEST(Stunt, GoingDownWithThePlanIsNoFall) {
  const Motion death = keyed_motion(4, toppling);
  const StuntRun run = run_stunt(death, least_wire(shipped_policy(), death));
  EXPECT_LT(run.head, 0.4F);
  EXPECT_EQ(run.falls, 0);
}

}  // namespace
}  // namespace understudy

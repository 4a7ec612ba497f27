#include "core/export/export.h"
#include "core/import/import.h"
#include "core/motion/footlock.h"
#include "core/take/edit.h"
#include "core/take/loop.h"
#include "tests/io/scratch.h"
#include "tests/made_take.h"
#include "tests/refusal.h"

namespace understudy {
namespace {

TEST(Cycle, IsOneStrideAlongZWhereverTheWalkWentAndWhateverCameBefore) {
  Motion motion = made::walk(3.3F);
  motion.poses.insert(motion.poses.begin(), 40, motion.poses.front());
  for (Pose& pose : motion.poses) pose = moved(pose, 2, {3, 0, -1});
  const Take take = take_of(motion, "walk");
  const Motion cycle = cycled(take, 0, take.frames() - 1).motion;
  ASSERT_EQ(cycle.frames(), 31);
  EXPECT_TRUE(is_loop(cycle));
  EXPECT_LT(on_floor(cycle.poses.front().root).norm(), 1e-4);
  EXPECT_LT((on_floor(cycle.poses.back().root) - Vec2(0, 1)).norm(), 1e-3);
  EXPECT_TRUE(is_refused([&] { (void)cycled(take, 0, 3); }, {"at least 8 frames"}));
}

TEST(Cycle, PinsSolesThatHoverAndCreep) {
  Motion motion = made::walk(3);
  for (int frame = 0; frame < motion.frames(); ++frame)
    motion.poses[frame].root += Vec3(0, 0.015F, 0.005F * static_cast<float>(frame));
  const Motion cycle = cycled(take_of(motion, "walk"), 0, 90).motion;
  int pinned = 0;
  for (int frame = 1; frame < cycle.frames(); ++frame) {
    const auto ball = [&cycle](int at) { return sole_points(forward_kinematics(cycle.poses[at]))[1]; };
    pinned += std::abs(ball(frame).y()) < 0.001F && (ball(frame) - ball(frame - 1)).norm() < 0.001F ? 1 : 0;
  }
  EXPECT_NEAR(pinned, made::kStanceShare * 30, 1);
}

TEST(Loop, AFootThatEndsOnItsToesStaysFlatWhileItStands) {
  Take take = take_of(made::walk(3), "walk");
  // The right foot points down through its last swing.
  for (int frame = 64; frame <= 69; ++frame) {
    Pose& pose = take.motion.poses[frame];
    set_world_rotation(pose, kRightAnkle, from_rotation_vector(0.1F * static_cast<float>(frame - 63) * Vec3::UnitX()));
  }
  const Motion loop = looped(take, 20, 69).motion;
  for (int frame = 0; frame < loop.frames(); ++frame) {
    const PerSolePoint<Vec3> soles = sole_points(forward_kinematics(loop.poses[frame]));
    for (const Vec3& point : soles) ASSERT_GT(point.y(), -0.001) << frame;
    if (frame >= 26 && frame <= 42) {
      ASSERT_LT(std::max(soles[2].y(), soles[3].y()), 0.002) << frame;
    }
  }
}

TEST(Clips, SeveralGoIntoOneFileAndLoopsStayClosedAtAnyRate) {
  const Scratch scratch;
  std::vector<Take> takes = {looped(take_of(made::walk(2), "walk"), 0, 32), made::furnished_take(2),
                             take_of(made::walk(1.5F), "walk")};
  for (const char* name : {"a.glb", "a.fbx"}) {
    SCOPED_TRACE(name);
    export_takes(takes, Cast(), scratch / name, {.fps = 24, .mark_loops = true});
    const std::vector<Imported> clips = import_motions(scratch / name);
    ASSERT_EQ(clips.size(), 3U);
    EXPECT_EQ(clips[0].take.name, "walk-loop");
    EXPECT_EQ(clips[2].take.name, "walk_2");
    EXPECT_TRUE(is_loop(clips[0].take.motion));
    EXPECT_LT(made::joint_gap(clips[2].take.motion.poses.at(36), takes[2].motion.poses.back()), 1e-3);
  }
  EXPECT_TRUE(is_refused([&] { export_takes(takes, Cast(), scratch / "a.bvh"); }, {"a.bvh", "only one clip"}));
}

TEST(Fingers, FollowTheStepAndWhatTheHandLiesOn) {
  Pose pose = standing_pose();
  solve_limb(pose, kRightWrist, {-0.2F, 1.4F, 0.45F});
  const auto right_hand = [&pose](const char* prompt) {
    const Curls curls = *hands_at(take_of({30, {pose, pose}}, prompt), 0).curls;
    return std::pair{curls[6], curls[8]};
  };
  EXPECT_GT(right_hand("throw a punch").first, 170);
  EXPECT_LT(right_hand("point at the door").first, 20);
  EXPECT_GT(right_hand("point at the door").second, 160);
  EXPECT_EQ(right_hand("wander about"), right_hand("stand"));
  EXPECT_NEAR(right_hand("swing a sword").first, 130, 20);

  Take take = take_of({30, {standing_pose()}}, "stand");
  const float relaxed = (*hands_at(take, 0).curls)[3];
  EXPECT_NEAR(relaxed, 55, 35);
  Prop block = default_prop(PropType::Block);
  block.position = at_height(on_floor(forward_kinematics(standing_pose()).positions[kLeftWrist]), 0);
  block.size = {0.1F, 0.86F, 0.3F};
  take.tracks.push_back({block, 0, 0, {{0, placement(block)}}});
  EXPECT_EQ(hands_at(take, 0).touching, (std::array{1.F, 0.F}));
  EXPECT_LT((*hands_at(take, 0).curls)[3], 15);
}

TEST(Fingers, ImportedOnesAreKeptThroughEveryFormat) {
  const Scratch scratch;
  Take take = take_of(made::walk(1), "walk");
  std::vector<Hands> hands(take.frames(), {Curls{}, {}, Curls{}});
  for (int frame = 0; frame < take.frames(); ++frame) {
    for (int finger = 0; finger < 10; ++finger) {
      (*hands[frame].curls)[finger] = static_cast<float>(3 * frame + 9 * finger);
      (*hands[frame].spreads)[finger] = finger % 5 == 0 ? 0 : static_cast<float>(20 - 8 * (finger % 5));
    }
  }
  keep_fingers(take, hands);
  for (const auto& [name, smplx] :
       {std::pair{"a.bvh", false}, {"a.glb", false}, {"a.fbx", false}, {"a.npz", false}, {"a.npz", true}}) {
    SCOPED_TRACE(name);
    export_take(take, Cast(), scratch / name, {.root_motion = true, .fingers = true, .smplx = smplx});
    const Take back = import_motion(scratch / name).take;
    EXPECT_EQ(back.facts.at(20).fingers, take.facts[20].fingers);
    EXPECT_EQ(back.facts[20].spreads, take.facts[20].spreads);
    EXPECT_LT(made::joint_gap(back.motion.poses[20], take.motion.poses[20]), 1e-3);
  }
  export_take(take, Cast(), scratch / "b.fbx");
  EXPECT_EQ(read_character(scratch / "b.fbx").bones.size(), 22U);
}

}  // namespace
}  // namespace understudy

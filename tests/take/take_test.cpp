#include "core/take/edit.h"
#include "tests/made_take.h"
#include "tests/refusal.h"

namespace understudy {
namespace {

Vec3 place_of(const Take& take, int frame, Joint joint) {
  return forward_kinematics(take.motion.poses[frame]).positions[joint];
}

TEST(Take, RemembersPropsAtEveryFrameAndStoresOnlyTheirMoves) {
  const Take take = made::furnished_take(3);
  for (int frame = 0; frame < take.frames(); ++frame) {
    const std::vector<PlacedProp> props = props_at(take, frame);
    ASSERT_EQ(props.size(), frame < 60 ? 2U : 1U);
    ASSERT_EQ(props[0].transform.position, made::box_position(frame));
  }
  EXPECT_EQ(take.tracks[0].samples.size(), 61U);
  EXPECT_EQ(take.tracks[1].samples.size(), 1U);
  EXPECT_EQ(take.segments.size(), 2U);
}

TEST(Take, AFallCountsOnceHoweverLongItLasts) {
  Take take = made::furnished_take(1);
  for (const int frame : {3, 4, 5, 20, 21}) take.facts[frame].fallen = true;
  EXPECT_EQ(count_falls(take), 2);
}

TEST(Branch, KeepsEarlierFramesBitForBitAndForgetsLaterOnes) {
  const Take whole = made::furnished_take(3);
  Take take = whole;
  truncate(take, 40);
  ASSERT_EQ(take.segments.size(), 1U);
  EXPECT_EQ(take.segments[0].last, 40);
  EXPECT_EQ(take.segments[0].outcome, Segment::Outcome::Interrupted);

  append(take, {Pose(), {}, props_at(take, 40), {}});
  ASSERT_EQ(take.frames(), 42);
  EXPECT_EQ(take.tracks.size(), 2U);
  EXPECT_EQ(props_at(take, 41)[0].transform.position, made::box_position(40));
  for (int frame = 0; frame <= 40; ++frame) {
    ASSERT_TRUE(made::identical(take.motion.poses[frame], whole.motion.poses[frame]));
  }
}

TEST(Trim, AnyRangeShowsWhatTheWholeShowedThere) {
  const Take whole = made::furnished_take(3);
  Random random(1);
  for (int trial = 0; trial < 50; ++trial) {
    const int first = random.below(whole.frames());
    const int count = 1 + random.below(whole.frames() - first);
    const Take part = trimmed(whole, first, first + count - 1);
    ASSERT_EQ(part.frames(), count);
    ASSERT_EQ(part.segments.front().first, 0);
    ASSERT_EQ(part.segments.back().last, count - 1);
    for (int frame = 0; frame < count; ++frame) {
      ASSERT_TRUE(made::identical(part.motion.poses[frame], whole.motion.poses[first + frame]));
      ASSERT_EQ(part.facts[frame].assist_force.y(), first + frame);
      ASSERT_EQ(props_at(part, frame).size(), first + frame < 60 ? 2U : 1U);
      ASSERT_EQ(props_at(part, frame)[0].transform.position, made::box_position(first + frame));
    }
  }
  const std::vector<Push> pushes = trimmed(whole, 30, 90).scene.pushes;
  ASSERT_EQ(pushes.size(), 1U);
  EXPECT_EQ(pushes[0].at, 1);
}

TEST(Trim, RefusesRangesOutsideTheTake) {
  const Take take = made::furnished_take(1);
  EXPECT_TRUE(is_refused([&] { (void)trimmed(take, 5, 31); }, {"5 to 31", "31 frames"}));
  EXPECT_TRUE(is_refused([&] { (void)trimmed(take, 9, 5); }, {"9 to 5"}));
  EXPECT_TRUE(is_refused([&] { (void)trimmed(Take(), 0, 0); }, {"0 frames"}));
  EXPECT_TRUE(is_refused([&] { (void)looped(take, 0, 3); }, {"at least 8 frames"}));
}

/// The greatest change in any joint's step from one frame to the next, metres, at a frame of a loop played twice.
float jolt_at(const Take& loop, int frame) {
  const int last = loop.frames() - 1;
  const Vec3 stride = loop.motion.poses.back().root - loop.motion.poses.front().root;
  float jolt = 0;
  for (int index = 0; index < kJointCount; ++index) {
    const auto joint = static_cast<Joint>(index);
    const Vec3 next = frame < last ? place_of(loop, frame + 1, joint) : Vec3(place_of(loop, 1, joint) + stride);
    jolt = std::max(jolt, (next - 2 * place_of(loop, frame, joint) + place_of(loop, frame - 1, joint)).norm());
  }
  return jolt;
}

TEST(Loop, HasNoSeamAndKeepsFeetPlantedEvenIfTheRangeIsNoWholeCycle) {
  const Take take = made::furnished_take(4);
  float usual = 0;
  for (int frame = 1; frame < 31; ++frame) usual = std::max(usual, jolt_at(take, frame));
  for (const auto& [first, last] : {std::pair{8, 71}, {8, 65}, {16, 78}, {24, 86}}) {
    SCOPED_TRACE(last);
    const Take loop = looped(take, first, last);
    const Vec3 stride = loop.motion.poses.back().root - loop.motion.poses.front().root;
    EXPECT_NEAR(stride.z(), (last - first) / 30.0, 1e-4);
    EXPECT_EQ(stride.y(), 0);
    EXPECT_TRUE(loop.motion.poses.back().rotations == loop.motion.poses.front().rotations);
    EXPECT_LT(jolt_at(loop, last - first), usual / 2);
    for (int frame = 1; frame < last - first; ++frame) ASSERT_LT(jolt_at(loop, frame), 1.5 * usual) << frame;
    // The left foot stands from frame 30 to frame 48.
    EXPECT_LT((place_of(loop, 46 - first, kLeftAnkle) - place_of(loop, 32 - first, kLeftAnkle)).norm(), 0.01);
    EXPECT_NEAR(place_of(loop, 39 - first, kLeftAnkle).y(), kSoleDepth, 0.001);
  }
}

TEST(InPlace, TakesOutTravelButNotSwayAndCarriesThePropsAlong) {
  const Take take = made::furnished_take(3);
  const Take still = in_place(take);
  for (int frame = 0; frame < take.frames(); ++frame) {
    const Vec3& before = take.motion.poses[frame].root;
    const Vec3& after = still.motion.poses[frame].root;
    ASSERT_LT((after - Vec3(before.x(), before.y(), 0)).norm(), 0.002) << frame;
    ASSERT_LT((props_at(still, frame)[0].transform.position - after - (made::box_position(frame) - before)).norm(),
              1e-5);
  }
}

TEST(InPlace, LeavesALoopClosed) {
  const Take loop = in_place(looped(made::furnished_take(3), 8, 71));
  EXPECT_LT(made::joint_gap(loop.motion.poses.front(), loop.motion.poses.back()), 1e-5);
  EXPECT_EQ(in_place(Take()).frames(), 0);
}

}  // namespace
}  // namespace understudy

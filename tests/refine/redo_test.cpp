#include "core/refine/redo.h"

#include "core/base/assets.h"
#include "core/refine/refine.h"
#include "core/scene/flat_step.h"
#include "core/take/posing.h"
#include "core/take/project.h"
#include "core/take/set.h"
#include "tests/refusal.h"

namespace understudy {
namespace {

class Recut : public testing::Test {
 protected:
  Recut() { parameters_.set("refine.iterations", 3); }

  static const std::shared_ptr<const Models>& models() {
    static const auto loaded = load_models(assets_folder());
    return loaded;
  }

  void add(Deed deed, std::optional<float> seconds = {}) {
    scene_.script.emplace_back(std::move(deed)).seconds = seconds;
  }

  [[nodiscard]] Take performed() const { return perform(models(), scene_, parameters_, {}); }

  static Redo::Result redone(const Take& take, int first, int last, const RangeChange& change) {
    std::vector<std::string> notices;
    return Redo{models()}.run(take, cut_for_range(take, first, last, change, notices));
  }

  /// Whether `count` frames have the same poses, wherever they stand.
  static bool same_poses(const Take& a, int from_a, const Take& b, int from_b, int count) {
    return std::equal(
        &a.motion.poses.at(from_a), &a.motion.poses.at(from_a + count - 1) + 1, &b.motion.poses.at(from_b),
        [](const Pose& p, const Pose& q) { return pose_distance(placed_at(p, {}), placed_at(q, {})) < 1e-4F; });
  }

  /// The largest change in the pelvis's or the head's step from one frame to the next, metres.
  static float pop_near(const Take& take, int frame) {
    const auto at = [&take](int index, Joint joint) {
      return forward_kinematics(take.motion.poses.at(index)).positions[joint];
    };
    float worst = 0;
    for (int i = frame - 6; i <= frame + 6; ++i) {
      for (const Joint j : {kPelvis, kHead})
        worst = std::max(worst, (at(i + 1, j) - 2 * at(i, j) + at(i - 1, j)).norm());
    }
    return worst;
  }

  static constexpr float kPop = 0.03F;  // 27 m/s^2.

  Scene scene_;
  Parameters parameters_;
};

TEST_F(Recut, ThreeSecondsOfAMinuteCostUnderTenAndTheRestIsKept) {
  add(deeds::Act{"walk"}, 2);
  add(deeds::Act{"wave"}, 3);
  add(deeds::Act{"walk"}, 2);
  Take take = performed();
  for (int frame = take.frames(); frame <= 1800; ++frame) append(take, {take.motion.poses.back(), {}, {}, {}});
  const Redo::Result result = redone(take, 60, 150, {"clap", 4, {}});
  EXPECT_LT(result.simulated, 300);
  ASSERT_EQ(result.take.frames(), take.frames() + 30);
  for (int frame = 0; frame <= 60; ++frame) {
    ASSERT_TRUE(result.take.motion.poses[frame].root == take.motion.poses[frame].root &&
                result.take.motion.poses[frame].rotations == take.motion.poses[frame].rotations);
  }
  EXPECT_TRUE(same_poses(result.take, 180, take, 150, 1651));
  EXPECT_LT(std::max(pop_near(result.take, 60), pop_near(result.take, 180)), kPop);
  ASSERT_EQ(result.take.segments.size(), 3U);
  EXPECT_EQ(prompt_of(result.take.segments[1].step), "clap");
  EXPECT_EQ(result.take.segments[2].first, 180);
}

TEST_F(Recut, DeletingJoinsWithinWhatFollowsAndKeysGoWithTheirFrames) {
  add(deeds::Act{"walk"}, 2);
  add(deeds::Act{"wave"}, 1);
  add(deeds::Act{"clap"}, 2);
  Take take = performed();
  take.scene.keys = {{4.5F, kPelvis, take.motion.poses[135].root}};
  take.segments[2].moment = 120;
  take.segments[2].step.at = 4;
  Cut cut = cut_of(take);
  replace_pieces(cut, 1, 2, {});
  const Take shorter = Redo{models()}.run(take, cut).take;
  ASSERT_EQ(shorter.frames(), 121);
  EXPECT_EQ(shorter.motion.poses[60].root, take.motion.poses[60].root);
  EXPECT_TRUE(same_poses(shorter, 90, take, 120, 31));
  EXPECT_LT(std::max(pop_near(shorter, 60), pop_near(shorter, 87)), kPop);
  EXPECT_FLOAT_EQ(shorter.scene.keys.at(0).at, 3.5F);
  EXPECT_EQ(shorter.segments.at(1).moment, 90);
  EXPECT_EQ(shorter.scene.script.at(1).at, 3);
  EXPECT_LT(key_misses(shorter).at(0), 0.001);
}

TEST_F(Recut, AStepAtAPropIsPerformedAgainOnlyIfItNoLongerFits) {
  scene_.props = {default_prop(PropType::Sofa)};
  scene_.props[0].position = {2, 0, 0};
  scene_.props[0].heading = radians(-90);
  add(deeds::Act{"wave"}, 2);
  add(deeds::Sit{"sofa"}, 0.5F);
  const Take take = performed();
  const int seated = take.segments[1].last;
  const Take kept = redone(take, 0, 60, {"clap", {}, {}}).take;
  EXPECT_EQ(kept.motion.poses.at(seated).root, take.motion.poses[seated].root);

  const Take again = redone(take, 0, 60, {"walk", {}, {}}).take;
  EXPECT_EQ(again.segments.at(1).outcome, Segment::Outcome::Done);
  EXPECT_LT(body_gap(again.motion.poses[again.segments[1].last], props_at(again, 0).at(0)), kTouchingGap);
  EXPECT_GT(on_floor(again.motion.poses[60].root).norm(), 0.8);
}

TEST_F(Recut, StepsThatArePerformedAgainTogetherFlowAsTheyFirstDid) {
  add(deeds::Go{.to = Vec3(0, 0, 1.5F)});
  add(deeds::Act{"wave"}, 1);
  const Take take = performed();
  Cut cut = cut_of(take);
  perform_again(cut, 0);
  const Take again = Redo{models()}.run(take, cut).take;
  ASSERT_EQ(again.segments.size(), 2U);
  EXPECT_NEAR(again.segments[0].last, take.segments[0].last, 3);
  EXPECT_EQ(again.segments[1].first, again.segments[0].last);
  EXPECT_EQ(again.segments[1].last, again.segments[1].first + 30);
  EXPECT_EQ(again.segments[1].outcome, Segment::Outcome::Done);
}

TEST_F(Recut, ATakeOfTheFirstFormatCanBeEdited) {
  const Take old = load_project(UNDERSTUDY_TEST_FOLDER "/io/version-1.take").takes.at(0);
  const int last = old.frames() - 1;
  const Take longer = redone(old, last, last, {"wave", 1, 7}).take;
  EXPECT_EQ(longer.frames(), old.frames() + 30);
  EXPECT_TRUE(same_poses(longer, 0, old, 0, old.frames()));
  EXPECT_EQ(longer.segments.back().step.seed, 7);
  EXPECT_THROW((void)redone(old, 0, last + 1, {}), InputError);
}

TEST_F(Recut, ATakeStartsAndEndsInKeyedPoses) {
  add(deeds::Act{"walk"}, 4.2F);
  Pose opening = standing_pose();
  pull_joint(opening, kLeftWrist, {0.3F, 1.7F, 0.2F});
  Pose closing = standing_pose();
  pull_joint(closing, kPelvis, {0, 0.85F, -0.05F});
  pull_joint(closing, kRightWrist, {-0.3F, 1.2F, 0.4F});
  closing = placed_at(closing, {{1, 0.8F}, radians(120)});
  scene_.poses = {{0, opening}, {4, closing}};
  const Take take = refine(models(), scene_, parameters_, {}, {});
  EXPECT_LT(pose_distance(take.motion.poses[0], opening), 0.01);
  EXPECT_LT(pose_distance(take.motion.poses[120], closing), 0.05);
  EXPECT_TRUE(missed_directions(take).empty());
}

TEST_F(Recut, AKeyOnAHandIsAGestureThatLasts) {
  add(deeds::Act{"stand still"}, 3);
  scene_.keys = {{1.5F, kRightWrist, {-0.3F, 1.5F, 0.35F}}};
  const Take take = refine(models(), scene_, parameters_, {}, {});
  const auto raised = [](const Pose& pose) { return forward_kinematics(pose).positions[kRightWrist].y() > 1.2F; };
  EXPECT_GT(std::ranges::count_if(take.motion.poses, raised), 30);
  EXPECT_LT(key_misses(take).at(0), 0.05);
}

TEST_F(Recut, APathThatOutlastsTheWalkIsReportedAndTheWalkCanBeLengthened) {
  add(deeds::Act{"walk"}, 3);
  scene_.path = {{0, 5}, {5, 5}};
  Take take = performed();
  EXPECT_NE(missed_directions(take).at(0).find("path"), std::string::npos);
  EXPECT_GT(cut_for_path(take).value().pieces.at(0).segment.step.seconds, 6);
  take.scene.path = {{0, 1}};
  EXPECT_FALSE(cut_for_path(take));
}

}  // namespace
}  // namespace understudy

#include "core/refine/refine.h"

#include <algorithm>

#include "core/base/assets.h"
#include "core/scene/distance.h"
#include "core/scene/navigation.h"
#include "tests/refusal.h"

namespace understudy {
namespace {

class Refine : public testing::Test {
 protected:
  Refine() { parameters_.set("refine.iterations", 5); }

  static const std::shared_ptr<const Models>& models() {
    static const auto loaded = load_models(assets_folder());
    return loaded;
  }

  void act(const std::string& prompt, float seconds) {
    Step& step = scene_.script.emplace_back(deeds::Act{prompt});
    step.seconds = seconds;
  }

  [[nodiscard]] Take performed() const { return perform(models(), scene_, parameters_, options_); }
  [[nodiscard]] Take refined() const { return refine(models(), scene_, parameters_, options_, {}); }

  static Vec3 at(const Take& take, int frame, Joint joint) {
    return forward_kinematics(take.motion.poses[frame]).positions[joint];
  }

  static bool same_frames(const Take& a, const Take& b, int first, int last) {
    return std::equal(&a.motion.poses[first], &a.motion.poses[last] + 1, &b.motion.poses[first],
                      [](const Pose& p, const Pose& q) { return p.root == q.root && p.rotations == q.rotations; });
  }

  /// The largest change in any joint's step from one frame to the next, metres.
  static float worst_pop(const Take& take) {
    float worst = 0;
    for (int frame = 2; frame < take.frames(); ++frame) {
      for (const Joint j : {kPelvis, kHead, kLeftWrist, kRightWrist, kLeftAnkle, kRightAnkle}) {
        worst = std::max(worst, (at(take, frame, j) - 2 * at(take, frame - 1, j) + at(take, frame - 2, j)).norm());
      }
    }
    return worst;
  }

  Scene scene_;
  Parameters parameters_;
  PerformOptions options_;
};

TEST_F(Refine, RefusesABadRangeAndAKeyOutsideTheTake) {
  act("stand still", 1);
  Take take = performed();
  for (const auto& range : {std::pair(-1, 10), std::pair(10, 10), std::pair(0, 31)}) {
    EXPECT_TRUE(
        is_refused([&] { (void)refine(models(), take, range.first, range.second, parameters_, {}); }, {"range"}));
  }
  scene_.keys = take.scene.keys = {{2.5F, kLeftKnee, Vec3::Zero()}};
  EXPECT_TRUE(
      is_refused([&] { (void)refine(models(), take, 0, 30, parameters_, {}); }, {"left_knee", "2.5 s", "outside"}));
  EXPECT_TRUE(is_refused([&] { (void)refined(); }, {"left_knee", "outside"}));
}

TEST_F(Refine, ReportsRisingProgressAndCanBeCancelled) {
  act("stand still", 1);
  std::vector<float> shares;
  (void)refine(models(), scene_, parameters_, options_, [&shares](float share) {
    shares.push_back(share);
    return true;
  });
  EXPECT_TRUE(std::ranges::is_sorted(shares));
  EXPECT_EQ(shares.back(), 1);
  EXPECT_THROW((void)refine(models(), scene_, parameters_, options_, [](float share) { return share < 0.3F; }),
               Cancelled);
}

TEST_F(Refine, AWalkPassesThroughItsKeysInSimulationAndTheSameSeedRepeatsIt) {
  act("walk", 4);
  scene_.keys = {{2, kPelvis, {0.4F, 0.95F, 1.5F}}, {3.5F, kRightWrist, {0.8F, 1.4F, 3}}};
  const Take take = refined();
  for (const float miss : key_misses(take)) EXPECT_LT(miss, 0.06F);
  EXPECT_EQ(take.frames(), 121);
  EXPECT_GT(take.facts[60].tracking_error, 0);
  EXPECT_NE(take.facts[60].contacts, 0U);
  EXPECT_TRUE(same_frames(take, refined(), 0, 120));
}

TEST_F(Refine, KeysWorkOnJointsThatThePlannerTakesNoTargetsFor) {
  act("stand still", 2);
  const Take draft = performed();
  const std::pair<Joint, Vec3> moves[] = {
      {kLeftElbow, {0.16F, 0.12F, 0.08F}}, {kNeck, {0, -0.05F, 0.15F}}, {kSpine1, {0, -0.15F, 0}}};
  for (const auto& [joint, move] : moves) {
    scene_.keys = {{1.5F, joint, at(draft, 45, joint) + move}};
    EXPECT_LT(key_misses(refined())[0], 0.04F) << joint_name(joint);
  }
}

TEST_F(Refine, AKeyOutOfReachGetsTheNearestMotionAndItsMissIsReported) {
  act("walk", 3);
  scene_.keys = {{2.5F, kLeftWrist, {0, 4, 40}}};
  const Take take = refined();
  EXPECT_FLOAT_EQ(key_misses(take)[0], (at(take, 75, kLeftWrist) - scene_.keys[0].position).norm());
  EXPECT_GT(at(take, 75, kLeftWrist).y(), 1.3F);
  EXPECT_LT(key_misses(take)[0], key_misses(performed())[0]);
  EXPECT_GT(at(take, 90, kHead).y(), 1.3F);
}

TEST_F(Refine, ARangeChangesBetweenFixedEndsAndNothingElseDoes) {
  act("walk", 6);
  Take draft = performed();
  draft.scene.keys = {{3, kLeftWrist, at(draft, 90, kLeftShoulder) + Vec3(0.1F, 0.1F, 0.35F)}};
  const Take take = refine(models(), draft, 40, 140, parameters_, {});
  ASSERT_EQ(take.frames(), draft.frames());
  EXPECT_TRUE(same_frames(take, draft, 0, 40));
  EXPECT_TRUE(same_frames(take, draft, 140, 180));
  EXPECT_LT(key_misses(take)[0], 0.06F);
  EXPECT_LT(worst_pop(take), std::max(0.06F, 1.5F * worst_pop(draft)));
  EXPECT_EQ(take.segments.size(), draft.segments.size());
}

TEST_F(Refine, FollowsAPathOverSeveralShots) {
  act("walk", 9);
  scene_.path = {{0, 0}, {0, 2}, {1, 3.5F}, {3, 4.5F}, {5, 4.5F}, {6, 4}};
  const Take take = refined();
  float strayed = 0;
  for (const Pose& pose : take.motion.poses) {
    const Vec2 place = on_floor(pose.root);
    strayed += (along_route(scene_.path, progress_on_route(scene_.path, place, 0, 20)) - place).norm();
  }
  EXPECT_LT(strayed / static_cast<float>(take.frames()), 0.1F);
  EXPECT_LT((on_floor(take.motion.poses.back().root) - scene_.path.back()).norm(), 0.3F);
}

TEST_F(Refine, LaterStepsGoOnFromWhereTheKeysLed) {
  act("walk", 3);
  act("stand still", 2);
  scene_.keys = {{3, kPelvis, {1.2F, 0.95F, 1.8F}}};
  const Take take = refined();
  ASSERT_EQ(take.segments.size(), 2U);
  EXPECT_EQ(take.segments[1].outcome, Segment::Outcome::Done);
  EXPECT_EQ(take.segments[1].last, take.frames() - 1);
  EXPECT_LT(on_floor(take.motion.poses.back().root - scene_.keys[0].position).norm(), 0.9F);
}

TEST_F(Refine, RewardGuidanceKeepsThePlanOutOfAMesh) {
  Prop& wedge = scene_.props.emplace_back(default_prop(PropType::Mesh));
  wedge.mesh = std::make_shared<TriangleMesh>(
      TriangleMesh{{{-0.5F, 0, 0}, {0.5F, 0, -0.5F}, {0.5F, 0, 0.5F}, {-0.5F, 1, 0}, {0.5F, 1, -0.5F}, {0.5F, 1, 0.5F}},
                   {{0, 1, 2}, {3, 5, 4}, {0, 3, 4}, {0, 4, 1}, {0, 2, 5}, {0, 5, 3}, {1, 4, 5}, {1, 5, 2}}});
  wedge.size = {1, 1.8F, 3};
  wedge.position = {0.5F, 0, 2};
  act("walk", 3);
  scene_.keys = {{3, kPelvis, {-0.2F, 0.95F, 2.8F}}};
  options_.physics = false;
  parameters_ = {};
  const auto depth = [&] {
    float sum = 0;
    for (const Pose& pose : refined().motion.poses) {
      for (const Vec3& joint : forward_kinematics(pose).positions) {
        sum -= std::min(0.F, signed_distance({wedge, placement(wedge)}, joint));
      }
    }
    return sum;
  };
  const float guided = depth();
  parameters_.set("refine.reward_guidance", 0);
  EXPECT_LT(guided, 0.5F * depth());
}

TEST_F(Refine, EverySwitchChangesTheResult) {
  act("walk", 2.5F);
  scene_.keys = {{2.2F, kPelvis, {0.5F, 0.95F, 1.4F}}};
  parameters_.set("refine.attempts", 1);
  parameters_.set("refine.retakes", 0);
  const Take usual = refined();
  for (const char* key : {"refine.noise_optimisation", "refine.reward_guidance", "refine.physics_projection",
                          "refine.bidirectional_root", "refine.overlap"}) {
    const double was = parameters_.get(key);
    parameters_.set(key, 1 - was);
    EXPECT_FALSE(same_frames(usual, refined(), 1, 75)) << key;
    parameters_.set(key, was);
  }
}

}  // namespace
}  // namespace understudy

#include <gtest/gtest.h>

#include "core/acting/warp.h"
#include "core/base/assets.h"
#include "core/base/random.h"
#include "core/director/models.h"
#include "core/director/perform.h"
#include "tests/director/rooms.h"

namespace understudy {
namespace {

struct Played {
  Take take;
  std::vector<std::string> notices;

  [[nodiscard]] const Vec3& pelvis(int frame) const { return take.motion.poses[frame].root; }
  /// Over 0.4 s.
  [[nodiscard]] float speed(int frame) const { return on_floor(pelvis(frame + 6) - pelvis(frame - 6)).norm() / 0.4F; }
  [[nodiscard]] float first_second_below(float height) const {
    const auto& poses = take.motion.poses;
    const auto low = std::ranges::find_if(poses, [height](const Pose& pose) { return pose.root.y() < height; });
    return static_cast<float>(low - poses.begin()) / kTakeFps;
  }
  [[nodiscard]] float mean_height(Joint joint) const {
    float sum = 0;
    for (const Pose& pose : take.motion.poses) sum += forward_kinematics(pose).positions[joint].y();
    return sum / static_cast<float>(take.frames());
  }
};

const std::shared_ptr<const Models>& performer() {
  static const auto loaded = load_models(assets_folder());
  return loaded;
}

Played played(const Scene& scene, const std::vector<std::string>& settings = {}) {
  Parameters parameters;
  for (const std::string& setting : settings) parameters.assign(setting);
  Played out;
  PerformOptions options;
  options.on_notice = [&out](const std::string& notice) { out.notices.push_back(notice); };
  out.take = perform(performer(), scene, parameters, options);
  return out;
}

Scene script_in(std::vector<Prop> props, std::vector<Step> script) {
  return {std::move(props), std::move(script), {}, {}, {}};
}

Step going_to(float x, float z, const std::string& way = {}) { return Step(deeds::Go{.to = Vec3(x, 0, z)}, way); }

Step sitting_on(const std::string& prop) {
  Step step(deeds::Sit{prop});
  step.seconds = 0.5F;
  return step;
}

Prop facing_back(PropType type, const std::string& name, float z) {
  Prop prop = prop_at(type, name, {0, 0, z});
  prop.heading = kPi;
  return prop;
}

TEST(Performing, AStopFromAWalkIsAsSoftAsItsSteps) {
  for (int seed = 0; seed < 8; ++seed) {
    std::vector<Step> script = {Step(deeds::Act{"walk"}), Step(deeds::Act{seed % 2 == 0 ? "wave" : "stand still"})};
    script[0].seconds = 2 + 0.15F * static_cast<float>(seed);
    script[1].seconds = 2;
    const Played stop = played(script_in({}, script), {"planner.seed=" + std::to_string(seed)});
    float worst = 0;
    for (int i = stop.take.segments[1].first; i + 1 < stop.take.frames(); ++i)
      worst = std::max(worst, (stop.pelvis(i + 1) - 2 * stop.pelvis(i) + stop.pelvis(i - 1)).norm());
    EXPECT_LT(worst * kTakeFps * kTakeFps, 2.4F * kGravity) << seed;
    EXPECT_LT(stop.speed(stop.take.frames() - 7), 0.2F) << seed;
  }
}

TEST(Performing, AGaitAndAMannerAreKeptOnTheWayToAMark) {
  const Played plain = played(script_in({}, {going_to(1, 3)}));
  const Played sneaking = played(script_in({}, {going_to(1, 3, "sneak")}));
  Scene aged = script_in({}, {going_to(1, 3)});
  aged.manner = "like an old man";
  const Played old = played(aged);
  EXPECT_LT(sneaking.mean_height(kHead), plain.mean_height(kHead) - 0.05F);
  EXPECT_GT(old.take.frames(), 1.2 * plain.take.frames());
  for (const Played* one : {&plain, &sneaking, &old}) {
    EXPECT_LT((on_floor(one->take.motion.poses.back().root) - Vec2(1, 3)).norm(), 0.3F);
    EXPECT_TRUE(one->notices.empty());
  }
}

TEST(Performing, AStepFlowsIntoTheNextUnlessToldToStop) {
  for (const bool stop : {false, true}) {
    Scene scene = script_in({}, {going_to(0, 2.5F), going_to(0.5F, 5)});
    scene.script[0].stop = stop;
    const Played both = played(scene);
    EXPECT_EQ(both.speed(both.take.segments[0].last) > 0.6F, !stop);
  }
}

TEST(Performing, ASitFallsOnItsMomentOrSaysWhenItCould) {
  Scene scene = script_in({facing_back(PropType::Sofa, "sofa", 3)}, {sitting_on("sofa")});
  scene.script[0].at = 6.5F;
  int on_time = 0;
  for (int seed = 0; seed < 4; ++seed) {
    const Played timed = played(scene, {"planner.seed=" + std::to_string(seed)});
    const float moment = static_cast<float>(timed.take.segments[0].moment.value_or(0)) / kTakeFps;
    EXPECT_NEAR(timed.first_second_below(0.64F), moment, 0.3F) << seed;
    EXPECT_EQ(timed.notices.empty(), std::abs(moment - 6.5F) < 0.31F) << seed;
    on_time += std::abs(moment - 6.5F) < 0.2F ? 1 : 0;
  }
  EXPECT_GE(on_time, 3);

  scene.script[0].at = 1;
  const Played rushed = played(scene);
  ASSERT_EQ(rushed.notices.size(), 1U);
  const std::size_t number = rushed.notices[0].find("nearest is ");
  ASSERT_NE(number, std::string::npos);
  EXPECT_NEAR(std::stof(rushed.notices[0].substr(number + 11)), rushed.first_second_below(0.64F), 0.25F);
}

TEST(Performing, APaceIsKept) {
  for (const float pace : {0.7F, 1.6F}) {
    Step step(deeds::Act{"walk"});
    step.pace = pace;
    step.seconds = 5;
    const Played walked = played(script_in({}, {step}));
    EXPECT_NEAR(on_floor(walked.pelvis(149) - walked.pelvis(89)).norm() / 2, pace, 0.1F * pace);
  }
}

TEST(Performing, SidlesInBehindACoffeeTable) {
  const Played sat = played(script_in(
      {facing_back(PropType::Sofa, "sofa", 3), prop_at(PropType::Block, "table", {0, 0, 2}, Vec3(1.2F, 0.4F, 0.6F))},
      {sitting_on("sofa")}));
  const Vec3 end = sat.take.motion.poses.back().root;
  EXPECT_NEAR(end.y(), 0.57F, 0.06F);
  EXPECT_GT(end.z(), 2.72F);
  EXPECT_EQ(count_falls(sat.take), 0);
}

TEST(Performing, AWalkStopsShortOfAWallAndSaysSo) {
  Step step(deeds::Act{"walk"});
  step.seconds = 4;
  const Played walked = played(script_in({prop_at(PropType::Block, "wall", {0, 0, 2.5F}, Vec3(20, 2, 0.1F))}, {step}));
  EXPECT_LT(walked.take.motion.poses.back().root.z(), 2.3F);
  ASSERT_EQ(walked.notices.size(), 1U);
  EXPECT_NE(walked.notices[0].find("wall"), std::string::npos);
}

TEST(Performing, EachDialDoesWhatItSays) {
  Step step(deeds::Act{"walk"});
  step.seconds = 3;
  const Scene scene = script_in({}, {step});
  const auto hands_apart = [](const Played& one) {
    const WorldPose world = forward_kinematics(one.take.motion.poses.back());
    return std::abs(world.positions[kLeftWrist].x() - world.positions[kRightWrist].x());
  };
  const Played plain = played(scene);
  EXPECT_LT(played(scene, {"actor.lean=1"}).mean_height(kHead), plain.mean_height(kHead) - 0.015F);
  EXPECT_LT(played(scene, {"actor.weight=1"}).mean_height(kPelvis), plain.mean_height(kPelvis) - 0.02F);
  EXPECT_GT(hands_apart(played(scene, {"actor.arm_space=1"})), hands_apart(plain) + 0.2F);
  EXPECT_LT(played(scene, {"actor.tempo=-1"}).pelvis(89).z(), 0.85F * plain.pelvis(89).z());
  EXPECT_LT(played(scene, {"actor.stride=-1"}).pelvis(89).z(), 0.85F * plain.pelvis(89).z());
}

TEST(Warp, MeetsAnyContactWithinReachAndLeavesTheFeetAndTheEndsAlone) {
  Random random(5);
  for (int trial = 0; trial < 30; ++trial) {
    const Stance stance{{random.uniform(-5, 5), random.uniform(-5, 5)}, random.uniform(-kPi, kPi)};
    const Motion still = placed_at({kPlanFps, std::vector(40, standing_pose())}, 7, stance);
    const Transform frame = stance.transform();
    const std::array contacts = {
        Contact{kPelvis, 18, 22, frame.to_world({0, random.uniform(0.7F, 0.9F), random.uniform(-0.1F, 0)})},
        Contact{kLeftWrist, 20, 20, frame.to_world({0.2F, random.uniform(1, 1.2F), random.uniform(0.15F, 0.3F)})}};
    Motion bent = still;
    EXPECT_LT(bend_to(bent, contacts), 0.005F);
    const WorldPose met = forward_kinematics(bent.poses[20]);
    EXPECT_LT((met.positions[kLeftWrist] - contacts[1].place).norm(), 0.005F);
    EXPECT_LT((met.positions[kLeftAnkle] - forward_kinematics(still.poses[20]).positions[kLeftAnkle]).norm(), 0.005F);
    EXPECT_EQ(bent.poses.front().root, still.poses.front().root);
    EXPECT_EQ(bent.poses.back().root, still.poses.back().root);
  }
}

}  // namespace
}  // namespace understudy

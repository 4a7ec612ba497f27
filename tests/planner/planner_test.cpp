#include <future>

#include "core/language/vocabulary.h"
#include "core/planner/misses.h"
#include "core/scene/distance.h"
#include "tests/planner/shipped.h"
#include "tests/refusal.h"

namespace understudy {
namespace {

bool same_bytes(const Motion& a, const Motion& b) {
  return std::ranges::equal(
      a.poses, b.poses, [](const Pose& p, const Pose& q) { return p.root == q.root && p.rotations == q.rotations; });
}

/// Replans every half second, as the director does.
Motion acted(std::string_view prompt, int plans) {
  PlanRequest request = request_from_rest(prompt);
  request.prefix.fps = kPlanFps;
  for (int plan = 0; plan < plans; ++plan, request.clock += 0.5) {
    const Motion next = shipped_planner().plan(request);
    request.prefix.poses.insert(request.prefix.poses.end(), next.poses.begin() + 1, next.poses.begin() + 13);
  }
  return request.prefix;
}

float highest(const Motion& motion, Joint joint) {
  float top = 0;
  for (const Pose& pose : motion.poses) top = std::max(top, forward_kinematics(pose).positions[joint].y());
  return top;
}

TEST(Planner, RefusesAFolderWithoutWeightsAndARequestWithoutAPose) {
  EXPECT_TRUE(is_refused([] { Planner("no such folder"); }, {"planner.weights", "missing"}));
  EXPECT_THROW((void)shipped_planner().plan({}), std::invalid_argument);
}

TEST(Planner, SaysWhatItDoesNotUnderstand) {
  EXPECT_TRUE(shipped_planner().encode("  ").embedding.empty());
  EXPECT_EQ(shipped_planner().encode("Walk forward, slowly!").notice, "");
  for (const char* text : {"qwxz jjkl vbnm", "歩く", "walk like a 猫 at night"}) {
    EXPECT_NE(shipped_planner().encode(text).notice.find("not understood"), std::string::npos) << text;
  }
  std::string endless;
  for (int i = 0; i < 500; ++i) endless += "walk forward ";
  EXPECT_NE(shipped_planner().encode(endless).notice, "");
}

TEST(Planner, APromptInEightBitsIsReadAsInFloats) {
  // A title, a wording, a wording with a side, and two that are neither.
  for (const std::string& text :
       {shipped_planner().vocabulary().actions().front().title, std::string("stand still"), std::string("turn left"),
        std::string("flick a crumb off the right sleeve"), std::string("stroll along like a weary giant")}) {
    const auto read = [&text](Precision precision) -> Row {
      const std::vector<float> numbers = shipped_planner().encode(text, precision).embedding;
      return Row::Map(numbers.data(), 2L * kSentenceWidth);
    };
    EXPECT_GT(read(Precision::Fast).normalized().dot(read(Precision::Full).normalized()), 0.97F) << text;
  }
}

TEST(Planner, AnExampleThatLeavesNothingOpenIsThePlanWithOrWithoutTheDenoiser) {
  PlanRequest request = request_from_rest("dance");
  const Matrix rehearsal = encode_features(shipped_planner().rehearse(0, 0));
  request.example = {Matrix(kWindowFrames, kFeatureCount), Matrix::Ones(kWindowFrames, kPartCount)};
  for (int row = 0; row < kWindowFrames; ++row)
    request.example.frames.row(row) = rehearsal.row(row * rehearsal.rows() / kWindowFrames);
  const Motion direct = shipped_planner().plan(request);
  request.example.mask *= 0.9999F;
  const Motion denoised = shipped_planner().plan(request);
  for (int frame = 0; frame < direct.frames(); ++frame) {
    for (const Joint joint : {kHead, kLeftWrist, kRightAnkle}) {
      const auto place = [&](const Motion& plan) { return forward_kinematics(plan.poses[frame]).positions[joint]; };
      EXPECT_LT((place(direct) - place(denoised)).norm(), 0.002F);
    }
  }
}

TEST(Planner, FollowsAnExampleWhereItsMaskSays) {
  Pose raised = standing_pose();
  for (const Joint shoulder : {kLeftShoulder, kRightShoulder}) raised.rotations[shoulder] = Quat::Identity();
  PlanRequest request = request_from_rest("stand still");
  request.example = {encode_features({kPlanFps, {raised}}).replicate(kWindowFrames, 1),
                     Matrix::Zero(kWindowFrames, kPartCount)};
  request.example.mask.col(kLeftArmPart).tail(kPlanFps).setOnes();
  const Motion plan = shipped_planner().plan(request);
  const WorldPose last = forward_kinematics(plan.poses.back());
  EXPECT_NEAR(last.positions[kLeftWrist].y(), forward_kinematics(raised).positions[kLeftWrist].y(), 0.06F);
  EXPECT_LT(last.positions[kRightWrist].y(), 1.1F);

  // Toward a whole pose, the body is on its way before the mask begins.
  request.guidance = 1;
  for (int row = 0; row < kWindowFrames; ++row)
    request.example.mask.row(row).setConstant(smoothstep(static_cast<float>(row - kPrefixFrames - 12) / kExampleRamp));
  EXPECT_GT(forward_kinematics(shipped_planner().plan(request).poses[12]).positions[kLeftWrist].y(), 1.05F);
}

TEST(Planner, KnowsByHowMuchAnExampleWouldMissItsTargets) {
  const Matrix prefix = Matrix::Zero(kPrefixFrames, kFeatureCount);
  Example gliding{Matrix::Zero(kWindowFrames, kFeatureCount), Matrix::Constant(kWindowFrames, kPartCount, 0.75F)};
  gliding.frames.col(kForwardSpeed).setConstant(kSpeedScale);
  // At 1 m/s along +X, which has -Z on its left.
  const Stance now{{3, 4}, kPi / 2};
  const auto misses = [&](const Vec3& place) {
    return encode_misses(prefix, gliding, std::array{Target{kPelvis, 1, place, true, kPi / 2}}, now);
  };
  EXPECT_LT(misses({4, 0, 4}).cwiseAbs().maxCoeff(), 1e-3F);
  const Matrix aside = misses({4, 0, 3.8F});
  EXPECT_GT(aside(2, 0), 0.1F);
  EXPECT_NEAR(aside(2, 2), 0, 1e-3F);
  gliding.mask.setZero();  // Hidden, so the body stays at rest.
  EXPECT_LT(misses({3, 0, 4}).cwiseAbs().maxCoeff(), 1e-3F);
}

TEST(Planner, BendsAGaitToATargetAndKeepsItsStyle) {
  const auto& actions = shipped_planner().vocabulary().actions();
  const auto gait = std::ranges::find(actions, "march briskly with bent swinging arms", &KnownAction::title);
  ASSERT_NE(gait, actions.end());
  const Motion own = shipped_planner().rehearse(static_cast<int>(gait - actions.begin()), 0);
  ASSERT_GE(own.frames(), kWindowFrames);
  PlanRequest request = request_from_rest(gait->title);
  request.guidance = 1;
  request.prefix = {kPlanFps, {own.poses.begin(), own.poses.begin() + kPrefixFrames}};
  request.example = {encode_features(own, detect_contacts(own)).topRows(kWindowFrames),
                     Matrix::Constant(kWindowFrames, kPartCount, 0.75F)};
  const Vec3 from = request.prefix.poses.back().root;
  const Pose& end = own.poses[kWindowFrames - 1];
  for (const float turn : {-1.F, 1.F}) {
    // Much farther from the example's end than finishing a plan may move it.
    const Vec3 goal = from + 0.8F * (yaw(0.7F * turn) * (end.root - from));
    request.targets = {{kPelvis, kPlanSeconds, goal, true, heading_of(end) + 1.2F * turn}};
    const Motion plan = shipped_planner().plan(request);
    EXPECT_LT(on_floor(plan.poses.back().root - goal).norm(), 0.05F);
    EXPECT_NEAR(wrapped(heading_of(plan.poses.back()) - heading_of(end)), 1.2F * turn, 0.1F);
    const Matrix planned = encode_features(plan).bottomRows(kPlanFrames);
    const auto poses = [](const Matrix& rows) {
      return Matrix(rows.middleCols<kFirstContact - kPelvisHeight>(kPelvisHeight));
    };
    const Matrix wanted = poses(request.example.frames.bottomRows(kPlanFrames));
    EXPECT_LT((poses(planned) - wanted).norm(), 0.35F * wanted.norm());  // Standing is zero.
  }
}

TEST(Planner, TheSameSeedGivesTheSameBytesOnAnyThread) {
  const Planner fastest(assets_folder());
  PlanRequest request = request_from_rest("dance");
  auto elsewhere = std::async(std::launch::async, [&fastest, request] { return fastest.plan(request); });
  const Motion plan = fastest.plan(request);
  EXPECT_TRUE(same_bytes(plan, elsewhere.get()));
  ++request.seed;
  EXPECT_FALSE(same_bytes(plan, fastest.plan(request)));
}

TEST(Planner, ObeysPromptsAndTellsLeftFromRight) {
  EXPECT_LT(on_floor(acted("stand still", 6).poses.back().root).norm(), 0.15F);
  EXPECT_GT(acted("walk", 6).poses.back().root.z(), 1.5F);
  EXPECT_LT(acted("walk backwards", 6).poses.back().root.z(), -0.6F);
  const Motion raising = acted("raise your left hand", 4);
  EXPECT_GT(highest(raising, kLeftWrist), highest(raising, kRightWrist) + 0.4F);
}

TEST(Planner, StartsFromThePrefixAndMeetsTargetsWhereverItStands) {
  const Transform place{{30, 0, -8}, yaw(2)};
  PlanRequest request = request_from_rest("walk");
  request.prefix.poses = {moved(standing_pose(), 2, place.position)};
  request.targets = {{kPelvis, kPlanSeconds, place.to_world({0.6F, 0, 1.2F}), true, 2.6F}};
  const Motion plan = shipped_planner().plan(request);
  EXPECT_EQ(plan.poses.front().root, request.prefix.poses.back().root);
  EXPECT_LT(on_floor(place.to_local(plan.poses.back().root) - Vec3(0.6F, 0, 1.2F)).norm(), 0.05F);
  EXPECT_NEAR(heading_of(plan.poses.back()), 2.6F, 0.1F);
}

TEST(Planner, GuidanceDrawsAPlanOutOfFurniture) {
  Prop wall = default_prop(PropType::Block);
  wall.size = {1, 2, 3};
  wall.position = {0.6F, 0, 2};
  const PlacedProp placed{wall, placement(wall)};
  const auto depth = [&](const Motion& plan) {
    float sum = 0;
    for (const Pose& pose : plan.poses) {
      for (const Vec3& joint : forward_kinematics(pose).positions) sum -= std::min(0.F, signed_distance(placed, joint));
    }
    return sum;
  };
  PlanRequest request = request_from_rest("walk");
  const float unguided = depth(shipped_planner().plan(request));
  request.props = {placed};
  EXPECT_LT(depth(shipped_planner().plan(request)), 0.7F * unguided);
}

TEST(Features, DecodingGivesBackTheMotion) {
  const Motion motion = acted("turn left and wave", 4);
  const Motion decoded = decode_features(encode_features(motion), stance_of(motion.poses.front()));
  for (int frame = 0; frame < motion.frames(); ++frame) {
    const WorldPose wanted = forward_kinematics(motion.poses[frame]);
    const WorldPose got = forward_kinematics(decoded.poses[frame]);
    for (int joint = 0; joint < kJointCount; ++joint) {
      ASSERT_LT((wanted.positions[joint] - got.positions[joint]).norm(), 1e-3F) << frame << " " << joint;
    }
  }
}

}  // namespace
}  // namespace understudy

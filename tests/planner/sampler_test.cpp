#include "core/planner/sampler.h"

#include "core/planner/finish.h"
#include "core/planner/misses.h"
#include "tests/nn/gradient.h"
#include "tests/planner/shipped.h"

namespace understudy {
namespace {

constexpr int kSamplerSteps = 3;

TEST(Noise, IsTheSameWhereTwoDrawsOverlapInTime) {
  const Matrix early = draw_noise(5);
  EXPECT_EQ(draw_noise(5, kPlanFrames, 12).topRows(kLatentFrames - 6), early.bottomRows(kLatentFrames - 6));
  const Matrix neighbour = draw_noise(6, 2 * kPlanFrames);
  EXPECT_LT((early * neighbour.transpose()).maxCoeff(), early.cols() / 2);
}

/// Two overlapping windows of a walk.
class Sampler : public testing::Test {
 protected:
  Sampler() {
    const PlanRequest request = request_from_rest("walk");
    const Denoiser& denoiser = shipped_planner().denoiser();
    const auto given = [&](const Motion& past) {
      return denoiser.condition(encode_prefix(past), encode_targets({}, {}), request.prompt.embedding, 1.5F);
    };
    Motion first_second = shipped_planner().plan(request);
    first_second.poses.resize(kPlanFps + 1);
    windows_ = {&denoiser, {given(request.prefix), given(first_second)}, kPlanFps};
    noise_ = draw_noise(0, windows_.frames());
    track_ = sample_track(windows_, noise_, kSamplerSteps);
  }

  static testing::AssertionResult has_true_gradient(const Reward& reward, const Matrix& track, float step = 0.03F) {
    const auto cost = [&](const Matrix& at, Matrix& gradient) { return reward.cost(at, gradient); };
    return matches_differences(cost, track, step);
  }

  Windows windows_;
  Matrix noise_;
  Matrix track_;
};

TEST_F(Sampler, WindowsInABatchAreExactlyAsTheyAreAlone) {
  windows_.given[1].summaries.conservativeResize(1, Eigen::NoChange);  // One with guidance, and one without.
  windows_.given[1].guidance = 1;
  Matrix alone = Matrix::Zero(track_.rows(), track_.cols());
  for (int window = 0; window < windows_.count(); ++window) windows_.predict(window, noise_, 3, alone);
  EXPECT_TRUE(windows_(noise_, 3) == alone);
}

TEST_F(Sampler, GradientThroughEveryStepAndWindowMatchesFiniteDifferences) {
  std::vector<Windows::Trace> traces;
  (void)sample_track(windows_, noise_, kSamplerSteps, &traces);
  EXPECT_TRUE(matches_differences([&](const Matrix& noise) { return sample_track(windows_, noise, kSamplerSteps); },
                                  [&](const Matrix& g) { return sample_backward(windows_, traces, g); }, noise_,
                                  0.05F));
}

TEST_F(Sampler, GradientThroughABentExampleMatchesFiniteDifferences) {
  const Denoiser bending(Weights::load(assets_folder() / "bending.weights"));
  const Example example{track_.topRows(kWindowFrames), Matrix::Constant(kWindowFrames, kPartCount, 0.6F)};
  const Matrix prefix = Matrix::Zero(kPrefixFrames, kFeatureCount);
  const std::array targets{Target{kPelvis, 1, Vec3(0.3F, 0, 0.6F), true, 0.5F}};
  const Windows one{&bending,
                    {bending.condition(prefix, encode_targets(targets, {}), {}, 1, example,
                                       encode_misses(prefix, example, targets, {}))}};
  const Matrix noise = draw_noise(0);
  std::vector<Windows::Trace> traces;
  (void)sample_track(one, noise, kSamplerSteps, &traces);
  EXPECT_TRUE(matches_differences([&](const Matrix& at) { return sample_track(one, at, kSamplerSteps); },
                                  [&](const Matrix& g) { return sample_backward(one, traces, g); }, noise, 0.05F));
}

TEST_F(Sampler, KinematicsGradientMatchesFiniteDifferences) {
  const Stance start{{0.3F, -0.2F}, 0.8F};
  const Matrix features = from_now(track_) + 0.1F * random_matrix(windows_.frames() + 1, kFeatureCount, 3);
  const std::vector<BodyPoints> points = body_points(features, start);
  const auto forward = [&](const Matrix& at) -> Matrix {
    return Matrix::Map(body_points(at, start)[0][0].data(), at.rows(), 3 * kBodyPoints);
  };
  const auto backward = [&](const Matrix& rows) {
    std::vector<BodyPoints> gradients(points.size());
    Matrix::Map(gradients[0][0].data(), rows.rows(), rows.cols()) = rows;
    return body_points_backward(features, start, points, gradients);
  };
  EXPECT_TRUE(matches_differences(forward, backward, features, 0.1F));
}

TEST_F(Sampler, EachRewardsGradientMatchesFiniteDifferences) {
  Reward goals;
  goals.goals = {{30, kLeftElbow, {0.4F, 1.3F, 1}, false, 1}, {60, kPelvis, {0.5F, 0, 2}, true, 0.5F}};
  EXPECT_TRUE(has_true_gradient(goals, track_));

  Reward feet;
  feet.contacts.assign(20, {1, 1, 0.5F, 0});
  EXPECT_TRUE(has_true_gradient(feet, track_));

  Prop block = default_prop(PropType::Block);
  block.size = {1, 0.9F, 1};
  block.position = {0.55F, 0, 1};
  const DistanceField field({{block, placement(block)}});
  Reward props;
  props.props = &field;
  props.rests = {{30, 0.15F}};
  // The field's slope jumps from cell to cell, so the step must be well within one.
  EXPECT_TRUE(has_true_gradient(props, track_, 0.004F));

  Matrix rough_and_sunk = track_;
  rough_and_sunk.col(kPelvisHeight).segment(30, 2).array() -= 2;
  EXPECT_TRUE(has_true_gradient({}, rough_and_sunk));
}

TEST_F(Sampler, InvertedNoiseGivesBackTheTrack) {
  const Matrix other = draw_noise(1, windows_.frames());
  const Matrix inverted = invert_track(windows_, track_, other, kSamplerSteps);
  EXPECT_LT((sample_track(windows_, inverted, kSamplerSteps) - track_).norm(),
            0.5F * (sample_track(windows_, other, kSamplerSteps) - track_).norm());
}

TEST_F(Sampler, RewardGuidanceLowersTheCost) {
  Reward reward;
  reward.goals = {{40, kRightWrist, body_points(from_now(track_), {})[40][kRightWrist] + Vec3(0, 0.2F, 0), false, 1}};
  Matrix unused;
  const Matrix guided = sample_steered(windows_, noise_, kSamplerSteps, {&reward, kSamplerSteps, {}});
  EXPECT_LT(reward.cost(guided, unused), 0.7F * reward.cost(track_, unused));
}

TEST_F(Sampler, BidirectionalRootLeavesNoDriftAtWaypoints) {
  Matrix features = from_now(track_);
  const std::vector<Stance> drifting = decode_stances(features, {});
  const Vec2 first = drifting[48].position + Vec2(0.1F, 0);
  const Vec2 second = drifting[72].position + Vec2(0.05F, -0.1F);
  const std::vector<Target> waypoints = {{kPelvis, 2, at_height(first, 0), true, {}},
                                         {kPelvis, 3, at_height(second, 0), true, {}}};
  blend_root_both_ways(features, {}, waypoints);
  EXPECT_LT((decode_stances(features, {})[48].position - first).norm(), 1e-3F);
  EXPECT_LT((decode_stances(features, {})[72].position - second).norm(), 1e-3F);
}

}  // namespace
}  // namespace understudy

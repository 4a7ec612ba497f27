#include "core/nn/layers.h"

#include "tests/nn/gradient.h"

namespace understudy {
namespace {

TEST(Product, RefusesRowsOfAnotherWidth) {
  EXPECT_THROW((void)Product(random_matrix(4, 8, 1), Row(), Precision::Full)(random_matrix(2, 7, 2)),
               std::invalid_argument);
}

TEST(Layers, SoftmaxSurvivesHugeInputs) {
  Matrix input(1, 3);
  input << 1e6F, -1e6F, 1e6F;
  EXPECT_LT((softmax(input) - Eigen::RowVector3f(0.5F, 0, 0.5F)).norm(), 1e-6F);
}

TEST(Layers, GradientsMatchFiniteDifferences) {
  constexpr int kTokens = 3;
  const Matrix x = random_matrix(2 * kTokens, 3 * 2 * kHeadWidth, 5);
  EXPECT_TRUE(matches_differences(
      layer_norm, [&](const Matrix& g) { return layer_norm_backward(x, g); }, x, 0.05F));
  EXPECT_TRUE(matches_differences(
      silu, [&](const Matrix& g) { return silu_backward(x, g); }, x, 0.05F));
  EXPECT_TRUE(matches_differences([](const Matrix& qkv) { return attention(qkv, kTokens); },
                                  [&](const Matrix& g) { return attention_backward(x, kTokens, g); }, x, 0.05F));
}

TEST(Minimise, StaysAtAMinimum) {
  const auto bowl = [](const Matrix& x, Matrix& gradient) {
    gradient = 2 * x;
    return x.squaredNorm();
  };
  EXPECT_EQ(minimise(bowl, Matrix::Zero(1, 3), 10, 1), Matrix::Zero(1, 3));
}

TEST(Minimise, FindsTheFloorOfANarrowValleyWithinItsBudget) {
  const Matrix stiffness = Eigen::RowVector3f(1, 30, 900);
  int evaluations = 0;
  const auto valley = [&](const Matrix& x, Matrix& gradient) {
    ++evaluations;
    gradient = 2 * stiffness.cwiseProduct(x);
    return gradient.cwiseProduct(x).sum() / 2;
  };
  EXPECT_LT(minimise(valley, Matrix::Ones(1, 3), 30, 1).norm(), 0.01F);
  EXPECT_LE(evaluations, 30);
}

}  // namespace
}  // namespace understudy

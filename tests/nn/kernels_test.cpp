#include "core/nn/product.h"
#include "core/nn/vector_product.h"
#include "tests/nn/gradient.h"

namespace understudy {
namespace {

/// Each instruction set that this processor runs, against plain Eigen.
class Kernels : public testing::TestWithParam<InstructionSet> {};

INSTANTIATE_TEST_SUITE_P(Each, Kernels, testing::ValuesIn(instruction_sets().begin(), instruction_sets().end()));

float relative_error(const Matrix& found, const Matrix& expected) {
  return (found - expected).norm() / expected.norm();
}

TEST_P(Kernels, ProductsHoldAtAnySize) {
  for (const auto& [precision, tolerance] : {std::pair(Precision::Full, 1e-5F), std::pair(Precision::Fast, 0.03F)}) {
    for (const int outputs : {5, 32, 75}) {
      const Matrix weights = random_matrix(outputs, 80, 1);
      const Row bias = random_matrix(1, outputs, 2);
      const Product product(weights, bias, precision, GetParam());
      for (int rows = 1; rows < 20; ++rows) {
        const Matrix input = random_matrix(rows, 80, rows + 2);
        EXPECT_LT(relative_error(product(input), (input * weights.transpose()).rowwise() + bias), tolerance);
      }
    }
  }
}

TEST_P(Kernels, TheLargestBytesDoNotOverflow) {
  Matrix weights = Matrix::Ones(2, 768);
  weights.row(1) *= -1;
  Matrix input = Matrix::Ones(2, 768);
  input(0, 0) = 0;  // So that every other level of this row is the highest. The second row has no range at all.
  const Matrix found = Product(weights, Row(), Precision::Fast, GetParam())(input);
  EXPECT_LT(relative_error(found, input * weights.transpose()), 1e-4F);
}

TEST_P(Kernels, NoPatternOfSignsOverflows) {
  for (int seed = 0; seed < 20; ++seed) {
    const Matrix weights = random_matrix(8, 64, seed);
    // Each row is highest where one output's weights have one sign, and lowest elsewhere.
    Matrix input(16, 64);
    input << (weights.array() > 0).cast<float>(), (weights.array() < 0).cast<float>();
    const Matrix found = Product(weights, Row(), Precision::Fast, GetParam())(input);
    EXPECT_LT((found - input * weights.transpose()).cwiseAbs().maxCoeff(), 0.6F) << seed;
  }
}

TEST_P(Kernels, SiluHoldsFromHugeToTiny) {
  Matrix values = 6 * random_matrix(1, 256, 3);
  values.leftCols(4) << 1e9F, -1e9F, 0, 1e-9F;
  Matrix found(1, 256);
  GetParam().rows.silu(values.data(), 256, found.data());
  for (int i = 0; i < 256; ++i) {
    const double expected = values(i) / (1 + std::exp(-static_cast<double>(values(i))));
    EXPECT_NEAR(found(i), expected, 1e-5 * std::abs(expected) + 1e-9);
  }
}

TEST_P(Kernels, NormsAreScaledAndShifted) {
  const Row row = random_matrix(1, 64, 4).array() * 3 + 20;
  const Row style = random_matrix(1, 128, 5);
  Row found(64);
  GetParam().rows.normalise(row.data(), 64, style.data(), found.data());
  const Row norm = 8 * Row(row.array() - row.mean()).normalized();
  EXPECT_LT(relative_error(found, norm + norm.cwiseProduct(style.head(64)) + style.tail(64)), 1e-5F);
}

TEST_P(Kernels, AttentionHoldsAtAnyLength) {
  constexpr int kWidth = 2 * kHeadWidth;
  for (const int tokens : {1, 8, 9, kMostTokens}) {
    const Matrix qkv = 2 * random_matrix(tokens, 3L * kWidth, tokens);
    Matrix found(tokens, kWidth);
    GetParam().rows.attend(qkv.data(), tokens, kWidth, found.data());
    for (const int head : {0, kHeadWidth}) {
      const auto part = [&](int which) { return Matrix(qkv.middleCols(which * kWidth + head, kHeadWidth)); };
      const Matrix weights = (part(0) * part(1).transpose() / std::sqrt(1.F * kHeadWidth)).array().exp();
      const Matrix expected = weights.rowwise().sum().cwiseInverse().asDiagonal() * weights * part(2);
      EXPECT_LT(relative_error(found.middleCols(head, kHeadWidth), expected), 1e-4F);
    }
  }
}

TEST_P(Kernels, AMatrixInSixteenBitsTimesAVectorHolds) {
  for (const auto& [rows, columns] : {std::pair(96, 1), {13, 96}, {256, 139}}) {
    const Eigen::MatrixXf matrix = random_matrix(rows, columns, 6);
    const Eigen::VectorXf vector = random_matrix(columns, 1, 7);
    // No worse than if each weight were off by half of 1/32767 of the largest in its row.
    const Eigen::VectorXf most = matrix.cwiseAbs().rowwise().maxCoeff() * vector.lpNorm<1>() / 65000;
    const Eigen::VectorXf error = VectorProduct(matrix, GetParam())(vector) - matrix * vector;
    EXPECT_TRUE((error.array().abs() <= most.array()).all()) << rows;
  }
}

TEST_P(Kernels, NoVectorInSixteenBitsOverflows) {
  const Eigen::MatrixXf matrix = random_matrix(4, 500, 11).array().sign();
  for (const float sign : {-1e6F, 1.F}) {
    const Eigen::VectorXf along = sign * matrix.row(0).transpose();
    EXPECT_NEAR(VectorProduct(matrix, GetParam())(along)[0] / sign, 500, 0.5F);
  }
}

/// Rows laid out as the kernels for unpacked weights want them.
Matrix in_runs(const Matrix& input) {
  const Eigen::Index rest = input.cols() % kUnpackedRun;
  Matrix rows(input.rows(), input.cols() + (rest > 0 ? kUnpackedRun - rest : 0));
  rows << input.leftCols(input.cols() - rest), Matrix::Zero(input.rows(), rows.cols() - input.cols()),
      input.rightCols(rest);
  return rows;
}

Matrix unpacked(const InstructionSet& set, const Matrix& input, const Matrix& weights, const Row& bias, bool halves) {
  const Eigen::Matrix<Eigen::half, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor> narrow =
      weights.cast<Eigen::half>();
  Matrix out(input.rows(), weights.rows());
  const ProductJob job{static_cast<int>(input.rows()), static_cast<int>(input.cols()), static_cast<int>(weights.rows()),
                       bias.data(), out.data()};
  if (halves) {
    set.products.unpacked_halves(job, in_runs(input).data(), narrow.data());
  } else {
    set.products.unpacked_floats(job, in_runs(input).data(), weights.data());
  }
  return out;
}

TEST_P(Kernels, UnpackedProductsHoldAtAnySize) {
  const Row bias = random_matrix(1, 12, 2);
  for (const int inputs : {16, 17, 47, 64}) {
    const Matrix weights = random_matrix(12, inputs, 1).cast<Eigen::half>().cast<float>();
    for (int rows = 1; rows < 14; ++rows) {
      const Matrix input = random_matrix(rows, inputs, rows + 2);
      const Matrix expected = (input * weights.transpose()).rowwise() + bias;
      for (const bool halves : {false, true})
        EXPECT_LT(relative_error(unpacked(GetParam(), input, weights, bias, halves), expected), 1e-5F) << inputs;
    }
  }
}

/// So a take is the same on any of them.
TEST_P(Kernels, GiveTheSameBitsAsAvx2) {
  if (GetParam().products.bytes == nullptr) GTEST_SKIP() << "the plain kernels fuse no multiplications";
  constexpr int kRows = 19;
  const Matrix weights = random_matrix(75, 6L * kHeadWidth, 8);
  const Matrix input = 3 * random_matrix(kRows, weights.cols(), 9);
  const auto results = [&](const InstructionSet& set) {
    std::vector<Matrix> all;
    for (const Precision precision : {Precision::Full, Precision::Fast})
      all.push_back(Product(weights, random_matrix(1, 75, 10), precision, set)(input));
    set.rows.silu(input.data(), 72, all.emplace_back(1, 72).data());
    set.rows.normalise(input.data(), 64, weights.data(), all.emplace_back(1, 64).data());
    set.rows.attend(input.data(), kRows, 2 * kHeadWidth, all.emplace_back(kRows, 2 * kHeadWidth).data());
    all.emplace_back(VectorProduct(weights, set)(input.row(0).transpose()));
    all.push_back(unpacked(set, input.leftCols(99), weights.topLeftCorner(8, 99), weights.row(0), true));
    return all;
  };
  EXPECT_TRUE(results(GetParam()) == results(instruction_sets()[1]));
}

}  // namespace
}  // namespace understudy

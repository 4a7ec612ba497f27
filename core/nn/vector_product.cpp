#include "core/nn/vector_product.h"

#include <algorithm>
#include <cmath>

#include "core/nn/cache_lines.h"

namespace understudy {
namespace {

/// The least step at which neither a level nor the dot product of two such vectors' runs can overflow.
float step_for(const Eigen::Ref<const Eigen::VectorXf>& vector) {
  constexpr float kMostLevel = 32767;
  constexpr float kMostLength = 46000;  // The root of 2^31, less room for rounding.
  float longest = 0;
  for (Eigen::Index first = 0; first < vector.size(); first += kColumnRun)
    longest = std::max(longest, vector.segment(first, std::min(kColumnRun, vector.size() - first)).squaredNorm());
  return std::max({std::sqrt(longest) / kMostLength, vector.cwiseAbs().maxCoeff() / kMostLevel, 1e-20F});
}

}  // namespace

VectorProduct::VectorProduct(const Eigen::MatrixXf& matrix, const InstructionSet& instructions)
    : instructions_(&instructions),
      rows_((matrix.rows() + kColumnRows - 1) / kColumnRows * kColumnRows),
      columns_(matrix.cols() + matrix.cols() % 2),
      scales_(matrix.rows()),
      levels_(cache_lines(rows_ * columns_ * sizeof(std::int16_t))) {
  auto* levels = static_cast<std::int16_t*>(levels_.get());
  for (Eigen::Index row = 0; row < matrix.rows(); ++row) scales_[row] = step_for(matrix.row(row).transpose());
  for (Eigen::Index column = 0; column < matrix.cols(); ++column) {
    for (Eigen::Index row = 0; row < matrix.rows(); ++row) {
      const Eigen::Index pair = (row / kColumnRows * columns_ / 2 + column / 2) * kColumnRows + row % kColumnRows;
      levels[2 * pair + column % 2] = static_cast<std::int16_t>(std::lrint(matrix(row, column) / scales_[row]));
    }
  }
}

Eigen::VectorXf VectorProduct::operator()(const Eigen::Ref<const Eigen::VectorXf>& vector) const {
  constexpr float kRounder = 0x1.8p23F;  // Adding it leaves the nearest integer in the lowest bits.
  const float step = step_for(vector);
  const float gain = 1 / step;
  Eigen::VectorX<std::int16_t> levels = Eigen::VectorX<std::int16_t>::Zero(columns_);
  const float* from = vector.data();
  std::int16_t* to = levels.data();
  const Eigen::Index count = vector.size();
#pragma omp simd
  for (Eigen::Index i = 0; i < count; ++i)
    to[i] = static_cast<std::int16_t>(__builtin_bit_cast(std::int32_t, from[i] * gain + kRounder));
  Eigen::VectorXf sums(rows_);
  instructions_->products.columns(static_cast<const std::int16_t*>(levels_.get()), rows_, columns_, to, sums.data());
  return step * sums.head(scales_.size()).cwiseProduct(scales_);
}

}  // namespace understudy

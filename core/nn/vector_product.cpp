#include "core/nn/vector_product.h"

#include <cmath>
#include <limits>

namespace understudy {

VectorProduct::VectorProduct(const Eigen::MatrixXf& matrix, const InstructionSet& instructions)
    : instructions_(&instructions),
      rows_((matrix.rows() + kColumnRows - 1) / kColumnRows * kColumnRows),
      columns_(matrix.cols() + matrix.cols() % 2),
      scales_(matrix.cwiseAbs().rowwise().maxCoeff().cwiseMax(1e-20F) / std::numeric_limits<std::int16_t>::max()),
      levels_(rows_ * columns_) {
  for (Eigen::Index column = 0; column < matrix.cols(); ++column) {
    for (Eigen::Index row = 0; row < matrix.rows(); ++row) {
      const Eigen::Index pair = (row / kColumnRows * columns_ / 2 + column / 2) * kColumnRows + row % kColumnRows;
      levels_[2 * pair + column % 2] = static_cast<std::int16_t>(std::lrint(matrix(row, column) / scales_[row]));
    }
  }
}

Eigen::VectorXf VectorProduct::operator()(const Eigen::Ref<const Eigen::VectorXf>& vector) const {
  Eigen::VectorXf padded = Eigen::VectorXf::Zero(columns_ + rows_);
  padded.head(vector.size()) = vector;
  instructions_->products.columns(levels_.data(), rows_, columns_, padded.data(), &padded[columns_]);
  return padded.segment(columns_, scales_.size()).cwiseProduct(scales_);
}

}  // namespace understudy

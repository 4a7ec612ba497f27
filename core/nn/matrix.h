#pragma once

#include <Eigen/Core>

namespace understudy {

/// One row for each frame or token.
using Matrix = Eigen::Matrix<float, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
using Row = Eigen::RowVectorXf;

/// The same numbers in the same order, `columns` to a row.
[[nodiscard]] inline Matrix refolded(const Matrix& matrix, Eigen::Index columns) {
  return Eigen::Map<const Matrix>(matrix.data(), matrix.size() / columns, columns);
}

}  // namespace understudy

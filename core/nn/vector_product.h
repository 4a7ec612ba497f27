#pragma once

#include <Eigen/Core>
#include <memory>

#include "core/nn/processor.h"

namespace understudy {

/// Multiplies one vector at a time by a fixed matrix. Reading the matrix is most of that work, so it is kept in 16
/// bits, with a scale for each row. The vector is rounded likewise.
class VectorProduct {
 public:
  explicit VectorProduct(const Eigen::MatrixXf& matrix, const InstructionSet& instructions = chosen_instructions());

  [[nodiscard]] Eigen::VectorXf operator()(const Eigen::Ref<const Eigen::VectorXf>& vector) const;

 private:
  const InstructionSet* instructions_;
  Eigen::Index rows_;     ///< Padded to whole panels.
  Eigen::Index columns_;  ///< Padded to pairs.
  Eigen::VectorXf scales_;
  std::shared_ptr<void> levels_;
};

}  // namespace understudy

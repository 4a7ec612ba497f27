#pragma once

#include <cstdint>
#include <memory>

#include "core/nn/matrix.h"
#include "core/nn/precision.h"
#include "core/nn/processor.h"

namespace understudy {

/// Multiplies rows by a fixed matrix, which it keeps packed for this processor.
/// It works on the calling thread alone, so results never depend on load, and any number of threads may share it.
class Product {
 public:
  /// `weights` has one row for each output, and `bias` may be empty. Fast needs a multiple of 16 inputs.
  Product(const Eigen::Ref<const Matrix>& weights, const Row& bias, Precision precision,
          const InstructionSet& instructions = chosen_instructions());

  /// `input` times the transposed weights, plus the bias.
  [[nodiscard]] Matrix operator()(const Matrix& input) const;

 private:
  void pack_floats(const Eigen::Ref<const Matrix>& weights);
  void pack_bytes(const Eigen::Ref<const Matrix>& weights);
  [[nodiscard]] bool in_bytes() const { return scales_.size() > 0; }

  const InstructionSet* instructions_;
  int inputs_;
  int outputs_;
  Row bias_;  ///< Padded to whole panels, like the two below.
  Row scales_;
  Row sums_;
  std::shared_ptr<void> panels_;
};

}  // namespace understudy

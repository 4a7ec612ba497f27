#pragma once

#include <memory>

#include "core/nn/matrix.h"

namespace understudy {

/// How a matrix of weights is held for multiplying.
enum class Packing {
  Plain,  ///< As it is. For inputs of ever-changing row counts.
  Float,  ///< In the layout that suits this processor. A kernel is generated for each new row count.
  Int8,   ///< Likewise, with weights and inputs rounded to 8 bits; Float on a processor with no int8 dot product.
};

/// Whether Packing::Int8 really runs in 8 bits on this processor.
[[nodiscard]] bool has_int8_products();

/// Multiplies rows by a fixed matrix, on oneDNN, which picks its instructions at run time.
/// It works on the calling thread alone, so results never depend on load, and any number of threads may share it.
class Product {
 public:
  /// `weights` has one row for each output.
  Product(Matrix weights, Packing packing);
  Product(Product&&) noexcept;
  Product& operator=(Product&&) noexcept;
  ~Product();

  [[nodiscard]] const Matrix& weights() const { return weights_; }

  /// `input` times the transposed weights.
  [[nodiscard]] Matrix operator()(const Matrix& input) const;

 private:
  class Kernels;
  Matrix weights_;
  std::unique_ptr<Kernels> kernels_;
};

}  // namespace understudy

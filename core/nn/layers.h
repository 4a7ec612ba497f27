#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "core/nn/product.h"
#include "core/nn/weights.h"

namespace understudy {

// Each `backward` takes the gradient of a loss with respect to the output, and gives it with respect to the input.

/// Throws InputError if the file has no tensor of this name and shape.
[[nodiscard]] Matrix read_matrix(const Weights& weights, const std::string& name, int rows, int columns);

/// PyTorch's nn.Linear: `name`.weight and, if the file has it, `name`.bias.
class Linear {
 public:
  Linear(const Weights& weights, const std::string& name, int inputs, int outputs, Packing packing);

  [[nodiscard]] Matrix operator()(const Matrix& input) const;
  /// In full precision, whatever the packing.
  [[nodiscard]] Matrix backward(const Matrix& gradient) const;

 private:
  struct Transposed {
    std::once_flag made;
    std::optional<Product> product;
  };

  Product product_;
  Row bias_;
  std::unique_ptr<Transposed> transposed_ = std::make_unique<Transposed>();
};

/// Gives each row a mean of zero and a variance of one.
[[nodiscard]] Matrix layer_norm(const Matrix& input);
[[nodiscard]] Matrix layer_norm_backward(const Matrix& input, const Matrix& gradient);

[[nodiscard]] Matrix silu(const Matrix& input);
[[nodiscard]] Matrix silu_backward(const Matrix& input, const Matrix& gradient);

[[nodiscard]] Matrix gelu(const Matrix& input);

/// Along each row.
[[nodiscard]] Matrix softmax(const Matrix& input);

inline constexpr int kHeadWidth = 32;

/// Self-attention within each run of `tokens` rows. A row of `qkv` holds all heads' queries, then keys, then values.
[[nodiscard]] Matrix attention(const Matrix& qkv, int tokens);
[[nodiscard]] Matrix attention_backward(const Matrix& qkv, int tokens, const Matrix& gradient);

}  // namespace understudy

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
  Linear(Weights weights, const std::string& name, int inputs, int outputs);

  [[nodiscard]] Matrix operator()(const Matrix& input, Precision precision = Precision::Full) const;
  /// The same in full precision, straight from the file's bytes. It keeps nothing in memory, and for a few rows
  /// and weights of 16 bits it is the faster, having half as much to read.
  [[nodiscard]] Matrix unpacked(const Matrix& input) const;
  /// In full precision.
  [[nodiscard]] Matrix backward(const Matrix& gradient) const;

 private:
  /// Packed when first used.
  struct Form {
    std::once_flag packed;
    std::optional<Product> product;
  };
  struct Forms {
    Form fast;
    Form full;
    Form transposed;
  };

  [[nodiscard]] Matrix matrix() const { return read_matrix(weights_, name_, outputs_, inputs_); }

  Weights weights_;
  std::string name_;
  int inputs_;
  int outputs_;
  Row bias_;
  std::unique_ptr<Forms> forms_ = std::make_unique<Forms>();
};

// Rows given to layer_norm, styled_norm and silu hold a multiple of 8 numbers.

/// Gives each row a mean of zero and a variance of one.
[[nodiscard]] Matrix layer_norm(const Matrix& input);
/// The norm times 1 + a scale, plus a shift. Each row of `styles` is for an equal run of the input's rows, and has the
/// scales and then the shifts from `column` on.
[[nodiscard]] Matrix styled_norm(const Matrix& input, const Matrix& styles, Eigen::Index column);
[[nodiscard]] Matrix layer_norm_backward(const Matrix& input, const Matrix& gradient);

[[nodiscard]] Matrix silu(const Matrix& input);
[[nodiscard]] Matrix silu_backward(const Matrix& input, const Matrix& gradient);

[[nodiscard]] Matrix gelu(const Matrix& input);

/// Along each row.
[[nodiscard]] Matrix softmax(const Matrix& input);

/// Self-attention within each run of `tokens` rows. A row of `qkv` holds all heads' queries, then keys, then values.
/// A head is kHeadWidth wide, and a run at most kMostTokens long.
[[nodiscard]] Matrix attention(const Matrix& qkv, int tokens);
[[nodiscard]] Matrix attention_backward(const Matrix& qkv, int tokens, const Matrix& gradient);

}  // namespace understudy

#include "core/nn/layers.h"

#include <cmath>
#include <numbers>
#include <unsupported/Eigen/SpecialFunctions>

namespace understudy {
namespace {

constexpr float kNormEpsilon = 1e-5F;

using HeadVector = Eigen::Matrix<float, 1, kHeadWidth>;

/// One head of one run of tokens, within a matrix of queries, keys and values or of their gradients.
struct Head {
  Eigen::Index first_row;
  Eigen::Index column;
  Eigen::Index width;

  template <typename M>
  auto part(M& matrix, int which, int token) const {
    return matrix.row(first_row + token).template segment<kHeadWidth>(which * width + column);
  }
};

enum Part : int { kQuery, kKey, kValue };

float score_scale() { return 1 / std::sqrt(static_cast<float>(kHeadWidth)); }

Matrix attention_weights(const Matrix& qkv, const Head& head, int tokens) {
  Matrix scores(tokens, tokens);
  for (int from = 0; from < tokens; ++from) {
    const HeadVector query = score_scale() * head.part(qkv, kQuery, from);
    for (int to = 0; to < tokens; ++to) scores(from, to) = query.dot(head.part(qkv, kKey, to));
  }
  return softmax(scores);
}

template <typename Visit>
void for_each_head(const Matrix& qkv, int tokens, const Visit& visit) {
  const Eigen::Index width = qkv.cols() / 3;
  for (Eigen::Index row = 0; row < qkv.rows(); row += tokens) {
    for (Eigen::Index column = 0; column < width; column += kHeadWidth) {
      const Head head{row, column, width};
      visit(head, attention_weights(qkv, head, tokens));
    }
  }
}

}  // namespace

Matrix read_matrix(const Weights& weights, const std::string& name, int rows, int columns) {
  Matrix matrix(rows, columns);
  weights.read(name, {rows, columns}, {matrix.data(), static_cast<std::size_t>(matrix.size())});
  return matrix;
}

Linear::Linear(const Weights& weights, const std::string& name, int inputs, int outputs, Packing packing)
    : product_(read_matrix(weights, name + ".weight", outputs, inputs), packing) {
  if (weights.has(name + ".bias")) bias_ = Row::Map(weights.values(name + ".bias", {outputs}).data(), outputs);
}

Matrix Linear::operator()(const Matrix& input) const {
  Matrix output = product_(input);
  if (bias_.size() > 0) output.rowwise() += bias_;
  return output;
}

Matrix Linear::backward(const Matrix& gradient) const {
  std::call_once(transposed_->made,
                 [this] { transposed_->product.emplace(product_.weights().transpose(), Packing::Float); });
  return (*transposed_->product)(gradient);
}

Matrix layer_norm(const Matrix& input) {
  Matrix output = input;
  for (auto row : output.rowwise()) {
    row.array() -= row.mean();
    row *= 1 / std::sqrt(row.squaredNorm() / static_cast<float>(row.size()) + kNormEpsilon);
  }
  return output;
}

Matrix layer_norm_backward(const Matrix& input, const Matrix& gradient) {
  const auto count = static_cast<float>(input.cols());
  Matrix result(input.rows(), input.cols());
  for (Eigen::Index row = 0; row < input.rows(); ++row) {
    const Row centred = input.row(row).array() - input.row(row).mean();
    const float variance = centred.squaredNorm() / count + kNormEpsilon;
    const float along = centred.dot(gradient.row(row)) / (count * variance);
    result.row(row) = ((gradient.row(row) - along * centred).array() - gradient.row(row).mean()) / std::sqrt(variance);
  }
  return result;
}

Matrix silu(const Matrix& input) { return input.array() / (1 + (-input.array()).exp()); }

Matrix silu_backward(const Matrix& input, const Matrix& gradient) {
  const Matrix gate = (1 + (-input.array()).exp()).inverse();
  return gradient.array() * gate.array() * (1 + input.array() * (1 - gate.array()));
}

Matrix gelu(const Matrix& input) {
  return 0.5F * input.array() * (1 + (input.array() * (1 / std::numbers::sqrt2_v<float>)).erf());
}

Matrix softmax(const Matrix& input) {
  constexpr float kLeastExponent = -50;  // Below this come subnormal numbers, which are slow.
  Matrix output = input;
  for (auto row : output.rowwise()) row.array() -= row.maxCoeff();
  output = output.array().max(kLeastExponent).exp();
  for (auto row : output.rowwise()) row *= 1 / row.sum();
  return output;
}

Matrix attention(const Matrix& qkv, int tokens) {
  Matrix output(qkv.rows(), qkv.cols() / 3);
  for_each_head(qkv, tokens, [&](const Head& head, const Matrix& weights) {
    for (int from = 0; from < tokens; ++from) {
      HeadVector sum = HeadVector::Zero();
      for (int to = 0; to < tokens; ++to) sum += weights(from, to) * head.part(qkv, kValue, to);
      head.part(output, 0, from) = sum;
    }
  });
  return output;
}

Matrix attention_backward(const Matrix& qkv, int tokens, const Matrix& gradient) {
  Matrix result = Matrix::Zero(qkv.rows(), qkv.cols());
  Row pulls(tokens);
  for_each_head(qkv, tokens, [&](const Head& head, const Matrix& weights) {
    for (int from = 0; from < tokens; ++from) {
      const HeadVector incoming = head.part(gradient, 0, from);
      for (int to = 0; to < tokens; ++to) pulls[to] = incoming.dot(head.part(qkv, kValue, to));
      const float mean_pull = pulls.dot(weights.row(from));
      for (int to = 0; to < tokens; ++to) {
        const float score = score_scale() * weights(from, to) * (pulls[to] - mean_pull);
        head.part(result, kQuery, from) += score * head.part(qkv, kKey, to);
        head.part(result, kKey, to) += score * head.part(qkv, kQuery, from);
        head.part(result, kValue, to) += weights(from, to) * incoming;
      }
    }
  });
  return result;
}

}  // namespace understudy

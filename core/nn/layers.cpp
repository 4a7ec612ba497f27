#include "core/nn/layers.h"

#include <cmath>
#include <numbers>
#include <stdexcept>
#include <unsupported/Eigen/SpecialFunctions>

namespace understudy {
namespace {

/// The width of rows that a row kernel may be given.
int kernel_width(const Matrix& input) {
  if (input.cols() % 8 != 0) throw std::invalid_argument("a layer's width must be a multiple of 8");
  return static_cast<int>(input.cols());
}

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

Linear::Linear(Weights weights, const std::string& name, int inputs, int outputs)
    : weights_(std::move(weights)),
      name_(name + ".weight"),
      inputs_(inputs),
      outputs_(outputs),
      bias_(Row::Zero(outputs)) {
  if (weights_.shape(name_) != std::vector{outputs, inputs})
    weights_.reject("tensor " + name_ + " has the wrong shape");
  if (weights_.has(name + ".bias")) bias_ = Row::Map(weights_.values(name + ".bias", {outputs}).data(), outputs);
}

Matrix Linear::operator()(const Matrix& input, Precision precision) const {
  Form& form = precision == Precision::Fast ? forms_->fast : forms_->full;
  std::call_once(form.packed, [&] {
    if (const float* in_place = weights_.floats_in_place(name_); in_place != nullptr) {
      form.product.emplace(Matrix::Map(in_place, outputs_, inputs_), bias_, precision);
    } else {
      form.product.emplace(matrix(), bias_, precision);
    }
  });
  return (*form.product)(input);
}

Matrix Linear::unpacked(const Matrix& input) const {
  const void* floats = weights_.floats_in_place(name_);
  const void* halves = weights_.halves_in_place(name_);
  const bool fits = input.cols() == inputs_ && inputs_ >= kUnpackedRun && outputs_ % kUnpackedOutputs == 0;
  if (!fits || (floats == nullptr && halves == nullptr)) return (*this)(input);
  // On cache lines, as the input is read once for every few outputs.
  constexpr Eigen::Index kLineFloats = 16;
  const Eigen::Index rest = inputs_ % kUnpackedRun;
  const Eigen::Index width = inputs_ + (rest > 0 ? kUnpackedRun - rest : 0);
  Row memory(input.rows() * width + kLineFloats);
  const auto past_line = reinterpret_cast<std::uintptr_t>(memory.data()) / sizeof(float) % kLineFloats;
  auto rows = Matrix::Map(memory.data() + kLineFloats - past_line, input.rows(), width);
  rows.rightCols(kUnpackedRun).setZero();
  rows.leftCols(inputs_ - rest) = input.leftCols(inputs_ - rest);
  rows.rightCols(rest) = input.rightCols(rest);
  Matrix output(input.rows(), outputs_);
  const ProductJob job{static_cast<int>(input.rows()), inputs_, outputs_, bias_.data(), output.data()};
  const ProductKernels& kernels = chosen_instructions().products;
  (floats != nullptr ? kernels.unpacked_floats : kernels.unpacked_halves)(job, rows.data(),
                                                                          floats != nullptr ? floats : halves);
  return output;
}

Matrix Linear::backward(const Matrix& gradient) const {
  Form& form = forms_->transposed;
  std::call_once(form.packed, [&] { form.product.emplace(matrix().transpose(), Row(), Precision::Full); });
  return (*form.product)(gradient);
}

Matrix layer_norm(const Matrix& input) { return styled_norm(input, {}, 0); }

Matrix styled_norm(const Matrix& input, const Matrix& styles, Eigen::Index column) {
  Matrix output(input.rows(), input.cols());
  for (Eigen::Index row = 0; row < input.rows(); ++row) {
    const float* style = styles.size() == 0 ? nullptr : &styles(row * styles.rows() / input.rows(), column);
    chosen_instructions().rows.normalise(input.row(row).data(), kernel_width(input), style, output.row(row).data());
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

Matrix silu(const Matrix& input) {
  Matrix output(input.rows(), input.cols());
  chosen_instructions().rows.silu(input.data(), static_cast<int>(input.rows()) * kernel_width(input), output.data());
  return output;
}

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
  if (tokens > kMostTokens) throw std::invalid_argument("too many tokens for attention");
  for (Eigen::Index row = 0; row < qkv.rows(); row += tokens) {
    chosen_instructions().rows.attend(qkv.row(row).data(), tokens, kernel_width(output), output.row(row).data());
  }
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

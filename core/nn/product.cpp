#include "core/nn/product.h"

#include <cstring>
#include <stdexcept>
#include <vector>

namespace understudy {
namespace {

constexpr int kByteGroup = 4;  // Inputs whose weights lie together.

void* cache_lines(std::size_t bytes) {
  constexpr std::size_t kLine = 64;
  void* memory = std::aligned_alloc(kLine, (bytes / kLine + 1) * kLine);
  if (memory == nullptr) throw std::bad_alloc();
  return std::memset(memory, 0, bytes);
}

/// The most that weights of one sign come to, among those whose products share 16 bits. See kByteRun.
float largest_short_sum(const float* weights, int inputs) {
  Eigen::Array4f largest = Eigen::Array4f::Zero();
  for (int run = 0; run < inputs; run += kByteRun) {
    const auto fours = Eigen::Array44f::Map(weights + run);
    const Eigen::Array4f above = fours.max(0).rowwise().sum();
    const Eigen::Array4f below = above - fours.rowwise().sum();
    largest =
        largest.max(Eigen::Array4f(above[0] + above[1], above[2] + above[3], below[0] + below[1], below[2] + below[3]));
  }
  return largest.maxCoeff();
}

}  // namespace

Product::Product(const Matrix& weights, const Row& bias, Precision precision, const InstructionSet& instructions)
    : instructions_(&instructions),
      inputs_(static_cast<int>(weights.cols())),
      outputs_(static_cast<int>(weights.rows())) {
  const Eigen::Index panel = instructions.products.panel;
  bias_ = Row::Zero((outputs_ + panel - 1) / panel * panel);
  bias_.head(bias.size()) = bias;
  if (precision == Precision::Fast && instructions.products.bytes != nullptr) {
    pack_bytes(weights);
  } else {
    pack_floats(weights);
  }
}

void Product::pack_floats(const Matrix& weights) {
  const Eigen::Index panel = instructions_->products.panel;
  panels_.reset(cache_lines(bias_.size() * inputs_ * sizeof(float)));
  for (Eigen::Index first = 0; first < outputs_; first += panel) {
    const Eigen::Index count = std::min(panel, outputs_ - first);
    Matrix::Map(static_cast<float*>(panels_.get()) + first * inputs_, inputs_, panel).leftCols(count) =
        weights.middleRows(first, count).transpose();
  }
}

void Product::pack_bytes(const Matrix& weights) {
  constexpr float kTopSum = 124;         // Rounding may add a half to each of eight levels.
  constexpr float kRounder = 0x1.8p23F;  // Adding it and taking it away rounds to the nearest integer.
  if (inputs_ % kByteRun != 0) throw std::invalid_argument("a product in bytes needs a multiple of 16 inputs");
  const Eigen::Index panel = instructions_->products.panel;
  panels_.reset(cache_lines(bias_.size() * inputs_));
  scales_ = sums_ = Row::Zero(bias_.size());
  for (Eigen::Index output = 0; output < outputs_; ++output) {
    scales_[output] = std::max(largest_short_sum(weights.row(output).data(), inputs_), 1e-20F) / kTopSum;
    const Row levels = (weights.row(output).array() * (1 / scales_[output]) + kRounder) - kRounder;
    scales_[output] = weights.row(output).dot(levels) / std::max(levels.squaredNorm(), 1.F);  // The best fit.
    sums_[output] = scales_[output] * levels.sum();
    auto* to =
        static_cast<std::int8_t*>(panels_.get()) + output / panel * panel * inputs_ + output % panel * kByteGroup;
    for (Eigen::Index input = 0; input < inputs_; input += kByteGroup) {
      for (int i = 0; i < kByteGroup; ++i) to[input * panel + i] = static_cast<std::int8_t>(levels[input + i]);
    }
  }
}

Matrix Product::operator()(const Matrix& input) const {
  if (input.cols() != inputs_) throw std::invalid_argument("a matrix product's sizes do not match");
  Matrix output(input.rows(), bias_.size());
  const ProductJob job{static_cast<int>(input.rows()), inputs_, static_cast<int>(bias_.size()), bias_.data(),
                       output.data()};
  if (in_bytes()) {
    std::vector<std::uint8_t> levels(input.size());
    Matrix ranges(2, job.rows);
    const ByteRows rows{levels.data(), ranges.row(0).data(), ranges.row(1).data()};
    instructions_->rows.quantise(input.data(), job.rows, inputs_, rows);
    instructions_->products.bytes(job, rows, static_cast<std::int8_t*>(panels_.get()), scales_.data(), sums_.data());
  } else {
    instructions_->products.floats(job, input.data(), static_cast<float*>(panels_.get()));
  }
  if (output.cols() == outputs_) return output;
  return output.leftCols(outputs_);
}

}  // namespace understudy

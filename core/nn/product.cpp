#include "core/nn/product.h"

#include <stdexcept>

#include "core/nn/cache_lines.h"

namespace understudy {
namespace {

constexpr int kByteGroup = 4;  // Inputs whose weights lie together.

Eigen::Index rounded_up(Eigen::Index count, Eigen::Index unit) { return (count + unit - 1) / unit * unit; }

}  // namespace

Product::Product(const Eigen::Ref<const Matrix>& weights, const Row& bias, Precision precision,
                 const InstructionSet& instructions)
    : instructions_(&instructions),
      inputs_(static_cast<int>(weights.cols())),
      outputs_(static_cast<int>(weights.rows())) {
  const Eigen::Index panel = instructions.products.panel;
  const bool bytes = precision == Precision::Fast && instructions.products.bytes != nullptr;
  bias_ = Row::Zero(rounded_up(outputs_, bytes ? panel : panel / 2));
  bias_.head(bias.size()) = bias;
  if (bytes) {
    pack_bytes(weights);
  } else {
    pack_floats(weights);
  }
}

void Product::pack_floats(const Eigen::Ref<const Matrix>& weights) {
  const Eigen::Index panel = instructions_->products.panel;
  panels_ = cache_lines(rounded_up(outputs_, panel) * inputs_ * sizeof(float));
  for (Eigen::Index first = 0; first < outputs_; first += panel) {
    const Eigen::Index count = std::min(panel, outputs_ - first);
    auto packed = Matrix::Map(static_cast<float*>(panels_.get()) + first * inputs_, inputs_, panel);
    // Squares of four are turned in registers.
    const Eigen::Index squared = count % 4 == 0 ? inputs_ / 4 * 4 : 0;
    for (Eigen::Index input = 0; input < squared; input += 4) {
      for (Eigen::Index output = 0; output < count; output += 4) {
        Eigen::Matrix<float, 4, 4, Eigen::RowMajor> square = weights.block<4, 4>(first + output, input);
        square.transposeInPlace();
        packed.block<4, 4>(input, output) = square;
      }
    }
    packed.bottomLeftCorner(inputs_ - squared, count) =
        weights.block(first, squared, count, inputs_ - squared).transpose();
  }
}

void Product::pack_bytes(const Eigen::Ref<const Matrix>& weights) {
  if (inputs_ % kByteRun != 0) throw std::invalid_argument("a product in bytes needs a multiple of 16 inputs");
  const Eigen::Index panel = instructions_->products.panel;
  panels_ = cache_lines(bias_.size() * inputs_);
  scales_ = sums_ = Row::Zero(bias_.size());
  for (Eigen::Index output = 0; output < outputs_; ++output) {
    auto* to =
        static_cast<std::int8_t*>(panels_.get()) + output / panel * panel * inputs_ + output % panel * kByteGroup;
    const ByteWeights rounded = instructions_->rows.round_weights(weights.row(output).data(), inputs_, panel, to);
    scales_[output] = rounded.scale;
    sums_[output] = rounded.sum;
  }
}

Matrix Product::operator()(const Matrix& input) const {
  if (input.cols() != inputs_) throw std::invalid_argument("a matrix product's sizes do not match");
  const int rows = static_cast<int>(input.rows());
  Matrix output(rows, bias_.size());
  const ProductJob job{rows, inputs_, static_cast<int>(bias_.size()), bias_.data(), output.data()};
  if (in_bytes()) {
    Eigen::Matrix<std::uint8_t, Eigen::Dynamic, Eigen::Dynamic> levels(rows, inputs_);
    Matrix ranges(2, rows);
    const ByteRows bytes{levels.data(), ranges.row(0).data(), ranges.row(1).data()};
    instructions_->rows.quantise(input.data(), rows, inputs_, bytes);
    instructions_->products.bytes(job, bytes, static_cast<std::int8_t*>(panels_.get()), scales_.data(), sums_.data());
  } else {
    instructions_->products.floats(job, input.data(), static_cast<float*>(panels_.get()));
  }
  if (output.cols() == outputs_) return output;
  return output.leftCols(outputs_);
}

}  // namespace understudy

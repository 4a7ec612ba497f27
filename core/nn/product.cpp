#include "core/nn/product.h"

#include <omp.h>

#include <algorithm>
#include <cstdint>
#include <dnnl.hpp>
#include <map>
#include <mutex>
#include <vector>

namespace understudy {
namespace {

using Type = dnnl::memory::data_type;
using Tag = dnnl::memory::format_tag;

constexpr float kTopLevel = 127;
constexpr int kZeroLevel = 128;  // Inputs are unsigned, which is what the dot-product instructions take.

/// Keeps oneDNN off OpenMP's pool, whose threads spin while they wait and would starve the simulation and the window.
class OneThread {
 public:
  OneThread() { omp_set_num_threads(1); }
  OneThread(const OneThread&) = delete;
  OneThread& operator=(const OneThread&) = delete;
  ~OneThread() { omp_set_num_threads(before_); }

 private:
  int before_ = omp_get_max_threads();
};

/// Rounds each row to 255 levels about kZeroLevel, and gives the size of each row's level.
Eigen::VectorXf quantise(const Matrix& rows, std::vector<std::uint8_t>& levels) {
  Eigen::VectorXf steps = rows.cwiseAbs().rowwise().maxCoeff().cwiseMax(1e-20F) / kTopLevel;
  levels.resize(rows.size());
  const Eigen::Index columns = rows.cols();
  for (Eigen::Index row = 0; row < rows.rows(); ++row) {
    const float* from = rows.row(row).data();
    std::uint8_t* to = levels.data() + row * columns;
    const float gain = 1 / steps[row];
#pragma omp simd
    for (Eigen::Index i = 0; i < columns; ++i) {
      to[i] = static_cast<std::uint8_t>(static_cast<int>(from[i] * gain + (kZeroLevel + 0.5F)));
    }
  }
  return steps;
}

}  // namespace

bool has_int8_products() {
  // Older int8 instructions add pairs in 16 bits, and overflow.
  const auto has = [](dnnl::cpu_isa wanted) {
    const auto bits = static_cast<unsigned>(wanted);
    return (static_cast<unsigned>(dnnl::get_effective_cpu_isa()) & bits) == bits;
  };
  return has(dnnl::cpu_isa::avx512_core_vnni) || has(dnnl::cpu_isa::avx2_vnni);
}

class Product::Kernels {
 public:
  explicit Kernels(bool int8) : int8_(int8) {}

  Matrix multiply(const Matrix& input, const Matrix& weights) {
    const Kernel& kernel = kernel_for(input.rows(), weights);
    Matrix output(input.rows(), weights.rows());
    if (!int8_) {
      run(kernel, input.data(), output.data());
      return output;
    }
    std::vector<std::uint8_t> levels;
    const Eigen::VectorXf steps = quantise(input, levels);
    run(kernel, levels.data(), output.data());
    for (Eigen::Index row = 0; row < output.rows(); ++row) {
      output.row(row) = steps[row] * (output.row(row) - zero_response_).cwiseProduct(weight_steps_);
    }
    return output;
  }

 private:
  struct Kernel {
    dnnl::matmul primitive;
    dnnl::memory::desc input;
    dnnl::memory::desc output;
    dnnl::memory::desc scratch;
    dnnl::memory weights;
  };

  void run(const Kernel& kernel, const void* input, float* output) const {
    thread_local std::vector<std::uint8_t> scratch;
    constexpr std::size_t kAlignment = 64;
    std::size_t room = kernel.scratch.get_size() + kAlignment;
    if (scratch.size() < room) scratch.resize(room);
    void* aligned = scratch.data();
    std::align(kAlignment, kernel.scratch.get_size(), aligned, room);
    dnnl::stream stream(engine_);
    kernel.primitive.execute(stream, {{DNNL_ARG_SRC, {kernel.input, engine_, const_cast<void*>(input)}},
                                      {DNNL_ARG_WEIGHTS, kernel.weights},
                                      {DNNL_ARG_DST, {kernel.output, engine_, output}},
                                      {DNNL_ARG_SCRATCHPAD, {kernel.scratch, engine_, aligned}}});
    stream.wait();
  }

  const Kernel& kernel_for(Eigen::Index rows, const Matrix& weights) {
    const std::scoped_lock lock(mutex_);
    if (const auto known = by_rows_.find(rows); known != by_rows_.end()) return known->second;
    const dnnl::memory::desc input({rows, weights.cols()}, int8_ ? Type::u8 : Type::f32, Tag::ab);
    const dnnl::memory::desc any({weights.cols(), weights.rows()}, int8_ ? Type::s8 : Type::f32, Tag::any);
    const dnnl::memory::desc output({rows, weights.rows()}, Type::f32, Tag::ab);
    dnnl::primitive_attr attributes;
    attributes.set_scratchpad_mode(dnnl::scratchpad_mode::user);
    const dnnl::matmul::primitive_desc chosen(dnnl::matmul::desc(input, any, output), attributes, engine_);
    const auto same = std::ranges::find(by_rows_, chosen.weights_desc(),
                                        [](const auto& entry) { return entry.second.weights.get_desc(); });
    const dnnl::memory packed = same != by_rows_.end() ? same->second.weights : pack(weights, chosen.weights_desc());
    return by_rows_[rows] = {dnnl::matmul(chosen), input, output, chosen.scratchpad_desc(), packed};
  }

  dnnl::memory pack(const Matrix& weights, const dnnl::memory::desc& layout) {
    std::vector<std::uint8_t> levels;
    void* source = const_cast<float*>(weights.data());
    if (int8_) {
      const Row steps = quantise(weights, levels).transpose();
      Row sums(weights.rows());
      for (Eigen::Index row = 0; row < weights.rows(); ++row) {
        std::uint8_t* level = levels.data() + row * weights.cols();
        const Eigen::Index columns = weights.cols();
        int sum = 0;
#pragma omp simd reduction(+ : sum)
        for (Eigen::Index i = 0; i < columns; ++i) {
          sum += level[i] - kZeroLevel;
          level[i] ^= kZeroLevel;  // Now a signed byte.
        }
        sums[row] = static_cast<float>(sum);
      }
      // Set once only: other threads may be reading them.
      if (by_rows_.empty()) {
        weight_steps_ = steps;
        zero_response_ = kZeroLevel * sums;
      }
      source = levels.data();
    }
    dnnl::memory plain({layout.dims(), layout.data_type(), Tag::ba}, engine_, source);
    dnnl::memory packed(layout, engine_);
    dnnl::stream stream(engine_);
    dnnl::reorder(plain, packed).execute(stream, plain, packed);
    stream.wait();
    return packed;
  }

  bool int8_;
  dnnl::engine engine_{dnnl::engine::kind::cpu, 0};
  Row weight_steps_;
  Row zero_response_;  // What an input of all kZeroLevel gives.
  std::mutex mutex_;
  std::map<Eigen::Index, Kernel> by_rows_;
};

Product::Product(Matrix weights, Packing packing) : weights_(std::move(weights)) {
  if (packing != Packing::Plain) kernels_ = std::make_unique<Kernels>(packing == Packing::Int8 && has_int8_products());
}

Product::Product(Product&&) noexcept = default;
Product& Product::operator=(Product&&) noexcept = default;
Product::~Product() = default;

Matrix Product::operator()(const Matrix& input) const {
  if (input.cols() != weights_.cols()) throw std::invalid_argument("a matrix product's sizes do not match");
  const OneThread guard;
  if (kernels_) return kernels_->multiply(input, weights_);
  Matrix output(input.rows(), weights_.rows());
  dnnl::sgemm('N', 'T', input.rows(), output.cols(), input.cols(), 1, input.data(), input.cols(), weights_.data(),
              input.cols(), 0, output.data(), output.cols());
  return output;
}

}  // namespace understudy

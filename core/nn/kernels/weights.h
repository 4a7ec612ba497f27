#pragma once

#include "core/nn/kernels/products.h"

// What reads weights as a file keeps them, with no packing.

namespace understudy {
namespace {  // NOLINT(google-build-namespaces,cert-dcl59-cpp)

inline void widen_bytes(const std::int8_t* levels, long count, float scale, float* out) {
#pragma omp simd
  for (long i = 0; i < count; ++i) out[i] = scale * static_cast<float>(levels[i]);
}

template <Floats (*Halves)(const void*)>
void widen_halves(const void* halves, long count, float* out) {
  const auto* from = static_cast<const char*>(halves);
  long at = 0;
  for (; at + kLanes <= count; at += kLanes) store(out + at, Halves(from + 2 * at));
  char rest[2 * kLanes] = {};
  __builtin_memcpy(rest, from + 2 * at, 2 * (count - at));
  const Floats last = Halves(rest);
  __builtin_memcpy(out + at, &last, sizeof(float) * (count - at));
}

/// `Pairs` gives the sum of the two products of each lane's pairs of 16 bits.
template <Ints (*Pairs)(Ints, Ints)>
void multiply_columns(const std::int16_t* levels, long rows, long columns, const std::int16_t* vector, float* out) {
  constexpr long kParts = kColumnRows / kLanes;
  for (long row = 0; row < rows; row += kColumnRows) {
    Floats totals[kParts] = {};
    for (long first = 0; first < columns; first += kColumnRun) {
      const long end = first + kColumnRun < columns ? first + kColumnRun : columns;
      Ints sums[kParts] = {};
#pragma GCC unroll 2
      for (long column = first; column < end; column += 2, levels += 2 * kColumnRows) {
        const Ints pair = Ints{} + load<std::int32_t>(vector + column);
#pragma GCC unroll 8
        for (long part = 0; part < kParts; ++part) sums[part] += Pairs(pair, load<Ints>(levels + 2 * part * kLanes));
      }
#pragma GCC unroll 8
      for (long part = 0; part < kParts; ++part) totals[part] += __builtin_convertvector(sums[part], Floats);
    }
#pragma GCC unroll 8
    for (long part = 0; part < kParts; ++part) store(out + row + part * kLanes, totals[part]);
  }
}

using Four = float __attribute__((vector_size(16)));

/// Adds each vector's upper half to its lower, until four lanes are left.
inline Four folded(Floats v) {
#if KERNEL_LANES == 16
  const auto half = __builtin_shufflevector(v, v, 0, 1, 2, 3, 4, 5, 6, 7) +
                    __builtin_shufflevector(v, v, 8, 9, 10, 11, 12, 13, 14, 15);
#else
  const Floats half = v;
#endif
#if KERNEL_LANES == 4
  return half;
#else
  return __builtin_shufflevector(half, half, 0, 1, 2, 3) + __builtin_shufflevector(half, half, 4, 5, 6, 7);
#endif
}

/// Each vector's sum.
inline Four totals(const Floats (&sums)[kUnpackedOutputs]) {
  const auto pairs = [](Four a, Four b) {
    return __builtin_shufflevector(a, b, 0, 2, 4, 6) + __builtin_shufflevector(a, b, 1, 3, 5, 7);
  };
  return pairs(pairs(folded(sums[0]), folded(sums[1])), pairs(folded(sums[2]), folded(sums[3])));
}

/// The products of a few rows with four outputs' weights, for every input whose place in its run is in one vector.
template <int Rows, long Size, Floats (*Load)(const void*)>
void add_unpacked(const float* tile, const char* weights, long inputs, long width, long first,
                  Floats (&out)[Rows][kUnpackedOutputs]) {
  const char* coming = weights + 2 * kUnpackedOutputs * Size * inputs;
  Floats sums[Rows][kUnpackedOutputs] = {};
  for (long input = first; input < width; input += kUnpackedRun) {
    const long place = input + kUnpackedRun - first > inputs ? inputs - kUnpackedRun + first : input;
#pragma GCC unroll 4
    for (long line = 0; line < kUnpackedOutputs * Size * kLanes; line += 64)
      __builtin_prefetch(coming + kUnpackedOutputs * Size * input + line, 0, 2);
    Floats values[Rows];
#pragma GCC unroll 6
    for (int row = 0; row < Rows; ++row) values[row] = load(tile + row * width + input);
#pragma GCC unroll 4
    for (long output = 0; output < kUnpackedOutputs; ++output) {
      const Floats own = Load(weights + Size * (output * inputs + place));
#pragma GCC unroll 6
      for (int row = 0; row < Rows; ++row) sums[row][output] += values[row] * own;
    }
  }
#pragma GCC unroll 24
  for (int part = 0; part < Rows * kUnpackedOutputs; ++part) {
    Floats& sum = out[part / kUnpackedOutputs][part % kUnpackedOutputs];
    sum = first == 0 ? sums[part / kUnpackedOutputs][part % kUnpackedOutputs]
                     : sum + sums[part / kUnpackedOutputs][part % kUnpackedOutputs];
  }
}

/// `Load` widens weights of `Size` bytes. Narrow vectors take a run in several passes, so as to add as wide ones do.
template <long Size, Floats (*Load)(const void*)>
void multiply_unpacked(const ProductJob& job, const float* rows, const void* weights) {
  const long inputs = job.inputs;
  const long width = (inputs + kUnpackedRun - 1) / kUnpackedRun * kUnpackedRun;
  for (long column = 0; column < job.outputs; column += kUnpackedOutputs) {
    cover_rows<kLanes == 16 ? 6 : 3>(0, job.rows, [&](auto count, long first) {
      constexpr int kRows = decltype(count)::kValue;
      Floats sums[kRows][kUnpackedOutputs];
#pragma GCC unroll 4
      for (long lane = 0; lane < kUnpackedRun; lane += kLanes) {
        add_unpacked<kRows, Size, Load>(rows + first * width,
                                        static_cast<const char*>(weights) + Size * column * inputs, inputs, width, lane,
                                        sums);
      }
#pragma GCC unroll 6
      for (int row = 0; row < kRows; ++row)
        store(job.out + (first + row) * job.outputs + column, totals(sums[row]) + load<Four>(job.bias + column));
    });
  }
}

/// The kernels that every source builds alike, from its own `Pairs` and its way to widen halves.
template <Ints (*Pairs)(Ints, Ints), Floats (*Halves)(const void*)>
constexpr ProductKernels product_kernels(decltype(ProductKernels::bytes) bytes) {
  return {kPanel,
          multiply_floats,
          bytes,
          multiply_columns<Pairs>,
          multiply_unpacked<4, load<Floats>>,
          multiply_unpacked<2, Halves>,
          widen_bytes,
          widen_halves<Halves>};
}

}  // namespace
}  // namespace understudy

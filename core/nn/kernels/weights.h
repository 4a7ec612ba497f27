#pragma once

#include "core/nn/kernels/kernels.h"
#include "core/nn/kernels/lanes.h"

// What reads weights as a file keeps them, with no packing.

namespace understudy {
namespace {  // NOLINT(google-build-namespaces,cert-dcl59-cpp)

inline void widen_bytes(const std::int8_t* levels, long count, float scale, float* out) {
#pragma omp simd
  for (long i = 0; i < count; ++i) out[i] = scale * static_cast<float>(levels[i]);
}

inline void widen_halves(const void* halves, long count, float* out) {
#pragma omp simd
  for (long i = 0; i < count; ++i) {
    const std::uint32_t half = load<std::uint16_t>(static_cast<const char*>(halves) + 2 * i);
    // Shifted into a float's fields, the value is short by exactly the difference of the two exponent biases.
    const float size = __builtin_bit_cast(float, (half & 0x7fffU) << 13U) * 0x1p112F;
    out[i] = __builtin_bit_cast(float, __builtin_bit_cast(std::uint32_t, size) | (half & 0x8000U) << 16U);
  }
}

inline void multiply_columns(const float* matrix, long rows, long columns, const float* vector, float* out) {
  constexpr long kParts = kColumnRows / kLanes;
  for (long row = 0; row < rows; ++row) out[row] = 0;
  const long run = columns < 8 * kColumnRun ? columns : kColumnRun;
  for (long first = 0; first < columns; first += run) {
    const long end = first + run < columns ? first + run : columns;
    for (long row = 0; row < rows; row += kColumnRows) {
      Floats sums[kParts] = {};
      for (long column = first; column < end; ++column) {
        for (long line = 0; line < kColumnRows; line += 16)
          __builtin_prefetch(matrix + (column + run) * rows + row + line);
#pragma GCC unroll 16
        for (long part = 0; part < kParts; ++part)
          sums[part] += unfused(vector[column] * load(matrix + column * rows + row + part * kLanes));
      }
#pragma GCC unroll 16
      for (long part = 0; part < kParts; ++part)
        store(out + row + part * kLanes, load(out + row + part * kLanes) + sums[part]);
    }
  }
}

}  // namespace
}  // namespace understudy

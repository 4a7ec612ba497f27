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

inline void multiply_columns(const std::int16_t* levels, long rows, long columns, const float* vector, float* out) {
  constexpr long kParts = kColumnRows / kLanes;
  for (long row = 0; row < rows; row += kColumnRows) {
    // A level lies in each half of a lane, and shifts part them sooner than widening would.
    Floats sums[2][kParts] = {};
    for (long column = 0; column < columns; column += 2, levels += 2 * kColumnRows) {
#pragma GCC unroll 8
      for (long part = 0; part < kParts; ++part) {
        const Ints pairs = load<Ints>(levels + 2 * part * kLanes);
        sums[0][part] += vector[column] * __builtin_convertvector(pairs << 16, Floats);
        sums[1][part] += vector[column + 1] * __builtin_convertvector(pairs & ~0xffff, Floats);
      }
    }
#pragma GCC unroll 8
    for (long part = 0; part < kParts; ++part)
      store(out + row + part * kLanes, 0x1p-16F * (sums[0][part] + sums[1][part]));
  }
}

}  // namespace
}  // namespace understudy

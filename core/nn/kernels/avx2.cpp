// For x86-64 processors with AVX2 and FMA.

#include <immintrin.h>

#define KERNEL_LANES 8
#include "core/nn/kernels/products.h"
#include "core/nn/kernels/rows.h"

namespace understudy {
namespace {

using Shorts = std::int16_t __attribute__((vector_size(4 * kLanes)));

Shorts pair_sums(Ints levels, Ints weights) {
  return reinterpret_cast<Shorts>(
      _mm256_maddubs_epi16(reinterpret_cast<__m256i>(levels), reinterpret_cast<__m256i>(weights)));
}

/// Widening a sum costs as much as a multiplication, so a whole run of inputs is added up in 16 bits first.
struct InRuns {
  template <int Rows>
  static void add_up(const std::uint8_t* tile, const std::int8_t* panel, long inputs, Ints (&sums)[Rows][2]) {
    for (long run = 0; run < inputs; run += kByteRun) {
      Shorts parts[Rows][2];
#pragma GCC unroll 4
      for (long input = 0; input < kByteRun; input += 4, panel += 4 * kPanel) {
        fetch_ahead(panel, kPanel * inputs);
        const Ints left = load<Ints>(panel);
        const Ints right = load<Ints>(panel + 2 * kPanel);
#pragma GCC unroll 6
        for (int row = 0; row < Rows; ++row) {
          const Ints levels = Ints{} + load<std::int32_t>(tile + row * inputs + run + input);
          parts[row][0] = input == 0 ? pair_sums(levels, left) : parts[row][0] + pair_sums(levels, left);
          parts[row][1] = input == 0 ? pair_sums(levels, right) : parts[row][1] + pair_sums(levels, right);
          // Or the compiler puts the additions off, and runs out of registers.
          asm volatile("" : "+x"(parts[row][0]), "+x"(parts[row][1]));
        }
      }
#pragma GCC unroll 12
      for (int part = 0; part < 2 * Rows; ++part) {
        Ints& sum = sums[part / 2][part % 2];
        sum += reinterpret_cast<Ints>(
            _mm256_madd_epi16(reinterpret_cast<__m256i>(parts[part / 2][part % 2]), _mm256_set1_epi16(1)));
        asm volatile("" : "+m"(sum));  // The registers are for the parts.
      }
    }
  }
};

void quantise_rows(const float* rows, int count, int width, const ByteRows& out) {
  for (long row = 0; row < count; ++row) {
    const float* values = rows + row * width;
    Floats least = load(values);
    Floats most = least;
    for (int at = kLanes; at < width; at += kLanes) {
      least = lesser(least, load(values + at));
      most = greater(most, load(values + at));
    }
    const float lowest = out.lowest[row] = -greatest(-least);
    const float gain = 1 / (out.steps[row] = (greatest(most) - lowest) / 255 + 1e-20F);
    for (int at = 0; at < width; at += kLanes) {
      const __m256i levels = _mm256_cvtps_epi32((load(values + at) - lowest) * gain);
      const __m128i shorts = _mm_packs_epi32(_mm256_castsi256_si128(levels), _mm256_extracti128_si256(levels, 1));
      _mm_storeu_si64(out.levels + row * width + at, _mm_packus_epi16(shorts, shorts));
    }
  }
}

}  // namespace

const ProductKernels kAvx2Products{kPanel, multiply_floats, multiply_bytes<InRuns>};
const RowKernels kAvx2Rows{quantise_rows, normalise_row, silu_values, attend_heads};

}  // namespace understudy

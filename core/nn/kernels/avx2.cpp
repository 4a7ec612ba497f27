// For x86-64 processors with AVX2 and FMA.

#include <immintrin.h>

#define KERNEL_LANES 8
#include "core/nn/kernels/products.h"
#include "core/nn/kernels/rows.h"

namespace understudy {
namespace {

alignas(32) constexpr std::int16_t kOnes[16] = {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};

/// In assembly, because a tile fits the 16 registers only if the ones stay in memory.
Ints dot_in_pairs(Ints sums, Ints levels, Ints weights) {
  Ints pairs;
  asm("vpmaddubsw %3, %2, %1\n\tvpmaddwd %4, %1, %1\n\tvpaddd %1, %0, %0"
      : "+x"(sums), "=&x"(pairs)
      : "x"(levels), "x"(weights), "m"(kOnes));
  return sums;
}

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

const ProductKernels kAvx2Products{kPanel, multiply_floats, multiply_bytes<dot_in_pairs>};
const RowKernels kAvx2Rows{quantise_rows, normalise_row, silu_values, attend_heads};

}  // namespace understudy

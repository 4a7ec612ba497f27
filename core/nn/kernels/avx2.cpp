// For x86-64 processors with AVX2 and FMA.

#include <immintrin.h>

#define KERNEL_LANES 8
#include "core/nn/kernels/products.h"
#include "core/nn/kernels/rows.h"
#include "core/nn/kernels/weights.h"
#include "core/nn/kernels/x86_256.h"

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

void store_levels(std::uint8_t* to, Floats values) {
  const __m256i levels = _mm256_cvtps_epi32(values);
  const __m128i shorts = _mm_packs_epi32(_mm256_castsi256_si128(levels), _mm256_extracti128_si256(levels, 1));
  _mm_storeu_si64(to, _mm_packus_epi16(shorts, shorts));
}

/// The most that weights of one sign come to, among those whose products share 16 bits. See kByteRun.
float largest_short_sum(const float* weights, int inputs) {
  // Adds the two halves of each, and sets the sums side by side.
  const auto fours = [](Floats first, Floats second) {
    return _mm256_permute2f128_ps(first, second, 0x20) + _mm256_permute2f128_ps(first, second, 0x31);
  };
  Floats largest{};
  for (int run = 0; run < inputs; run += kByteRun) {
    const Floats early = load(weights + run);
    const Floats late = load(weights + run + kLanes);
    const Floats sums = fours(fours(greater(early, Floats{}), greater(late, Floats{})), fours(early, late));
    const Floats above = _mm256_permute2f128_ps(sums, sums, 0);
    const Floats signs = _mm256_blend_ps(above, above - sums, 0xf0);
    largest = greater(largest, signs + _mm256_permute_ps(signs, 0xb1));
  }
  return greatest(largest);
}

float total_by_halves(Floats v) { return ((v[0] + v[4]) + (v[2] + v[6])) + ((v[1] + v[5]) + (v[3] + v[7])); }

}  // namespace

void normalise_in_eights(const float* row, int width, const float* style, float* out) {
  normalise_row(row, width, style, out);
}

ByteWeights round_in_eights(const float* weights, int inputs, long panel, std::int8_t* out) {
  constexpr float kTopSum = 124;  // Rounding may add a half to each of eight levels.
  const float largest = largest_short_sum(weights, inputs);
  const float gain = 1 / ((largest > 1e-20F ? largest : 1e-20F) / kTopSum);
  Floats along{};
  Floats squares{};
  Floats sums{};
  for (long input = 0; input < inputs; input += kLanes) {
    const __m256i whole = _mm256_cvtps_epi32(load(weights + input) * gain);
    const Floats levels = _mm256_cvtepi32_ps(whole);
    along += unfused(load(weights + input) * levels);
    squares += unfused(levels * levels);
    sums += levels;
    const __m128i shorts = _mm_packs_epi32(_mm256_castsi256_si128(whole), _mm256_extracti128_si256(whole, 1));
    const __m128i bytes = _mm_packs_epi16(shorts, shorts);
    store(out + input * panel, _mm_cvtsi128_si32(bytes));
    store(out + (input + 4) * panel, _mm_extract_epi32(bytes, 1));
  }
  const float norm = total_by_halves(squares);
  const float scale = total_by_halves(along) / (norm > 1 ? norm : 1);  // The best fit.
  return {scale, scale * total_by_halves(sums)};
}

constinit const ProductKernels kAvx2Products = product_kernels<pair_products, load_halves>(multiply_bytes<InRuns>);
const RowKernels kAvx2Rows{quantise_rows<store_levels>, normalise_in_eights, silu_values, attend_heads,
                           round_in_eights};

}  // namespace understudy

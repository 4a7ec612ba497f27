// For x86-64 processors with AVX-512 VNNI.

#include <immintrin.h>

#define KERNEL_LANES 16
#include "core/nn/kernels/products.h"
#include "core/nn/kernels/rows.h"
#include "core/nn/kernels/weights.h"

namespace understudy {
namespace {

constexpr __mmask16 kEveryLane = 0xffff;

Ints pair_products(Ints a, Ints b) {
  return reinterpret_cast<Ints>(_mm512_madd_epi16(reinterpret_cast<__m512i>(a), reinterpret_cast<__m512i>(b)));
}

Floats load_halves(const void* from) { return _mm512_maskz_cvtph_ps(kEveryLane, load<__m256i>(from)); }

Ints dot_in_fours(Ints sums, Ints levels, Ints weights) {
  return reinterpret_cast<Ints>(_mm512_dpbusd_epi32(reinterpret_cast<__m512i>(sums), reinterpret_cast<__m512i>(levels),
                                                    reinterpret_cast<__m512i>(weights)));
}

void store_levels(std::uint8_t* to, Floats values) {
  store(to, _mm512_maskz_cvtusepi32_epi8(kEveryLane, _mm512_maskz_cvtps_epi32(kEveryLane, values)));
}

}  // namespace

constinit const ProductKernels kAvx512Products =
    product_kernels<pair_products, load_halves>(multiply_bytes<ByDots<dot_in_fours>>);
const RowKernels kAvx512Rows{quantise_rows<store_levels>, normalise_in_eights, silu_values, attend_heads,
                             round_in_eights};

}  // namespace understudy

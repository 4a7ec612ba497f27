// For x86-64 processors with AVX-512 VNNI.

#include <immintrin.h>

#define KERNEL_LANES 16
#include "core/nn/kernels/products.h"
#include "core/nn/kernels/rows.h"
#include "core/nn/kernels/weights.h"

namespace understudy {
namespace {

Ints dot_in_fours(Ints sums, Ints levels, Ints weights) {
  return reinterpret_cast<Ints>(_mm512_dpbusd_epi32(reinterpret_cast<__m512i>(sums), reinterpret_cast<__m512i>(levels),
                                                    reinterpret_cast<__m512i>(weights)));
}

void store_levels(std::uint8_t* to, Floats values) {
  constexpr __mmask16 kEveryLane = 0xffff;
  store(to, _mm512_maskz_cvtusepi32_epi8(kEveryLane, _mm512_maskz_cvtps_epi32(kEveryLane, values)));
}

}  // namespace

const ProductKernels kAvx512Products{kPanel,           multiply_floats, multiply_bytes<ByDots<dot_in_fours>>,
                                     multiply_columns, widen_bytes,     widen_halves};
const RowKernels kAvx512Rows{quantise_rows<store_levels>, normalise_in_eights, silu_values, attend_heads,
                             round_in_eights};

}  // namespace understudy

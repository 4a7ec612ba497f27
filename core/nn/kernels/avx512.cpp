// For x86-64 processors with AVX-512 VNNI.

#include <immintrin.h>

#define KERNEL_LANES 16
#include "core/nn/kernels/products.h"

namespace understudy {
namespace {

Ints dot_in_fours(Ints sums, Ints levels, Ints weights) {
  return reinterpret_cast<Ints>(_mm512_dpbusd_epi32(reinterpret_cast<__m512i>(sums), reinterpret_cast<__m512i>(levels),
                                                    reinterpret_cast<__m512i>(weights)));
}

}  // namespace

const ProductKernels kAvx512Products{kPanel, multiply_floats, multiply_bytes<ByDots<dot_in_fours>>};

}  // namespace understudy

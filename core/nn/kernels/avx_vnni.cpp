// For x86-64 processors with AVX-VNNI.

#include <immintrin.h>

#define KERNEL_LANES 8
#include "core/nn/kernels/products.h"
#include "core/nn/kernels/weights.h"
#include "core/nn/kernels/x86_256.h"

namespace understudy {
namespace {

Ints dot_in_fours(Ints sums, Ints levels, Ints weights) {
  return reinterpret_cast<Ints>(_mm256_dpbusd_avx_epi32(
      reinterpret_cast<__m256i>(sums), reinterpret_cast<__m256i>(levels), reinterpret_cast<__m256i>(weights)));
}

}  // namespace

constinit const ProductKernels kAvxVnniProducts =
    product_kernels<pair_products, load_halves>(multiply_bytes<ByDots<dot_in_fours>>);

}  // namespace understudy

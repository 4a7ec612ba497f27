// For any processor.

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#define KERNEL_LANES 4
#include "core/nn/kernels/products.h"
#include "core/nn/kernels/rows.h"
#include "core/nn/kernels/weights.h"

namespace understudy {
namespace {

Ints pair_products(Ints a, Ints b) {
#ifdef __SSE2__
  return reinterpret_cast<Ints>(_mm_madd_epi16(reinterpret_cast<__m128i>(a), reinterpret_cast<__m128i>(b)));
#else
  return (a >> 16) * (b >> 16) + (a << 16 >> 16) * (b << 16 >> 16);
#endif
}

Floats load_halves(const void* from) {
  using Shorts = std::uint16_t __attribute__((vector_size(2 * kLanes)));
  const Ints halves = __builtin_convertvector(load<Shorts>(from), Ints);
  // Shifted into a float's fields, the value is short by exactly the difference of the two exponent biases.
  const Floats sizes = reinterpret_cast<Floats>((halves & 0x7fff) << 13) * 0x1p112F;
  return reinterpret_cast<Floats>(reinterpret_cast<Ints>(sizes) | (halves & 0x8000) << 16);
}

}  // namespace

constinit const ProductKernels kPortableProducts = product_kernels<pair_products, load_halves>(nullptr);
const RowKernels kPortableRows{nullptr, normalise_row, silu_values, attend_heads, nullptr};

}  // namespace understudy

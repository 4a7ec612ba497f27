#pragma once

#include <immintrin.h>

#include "core/nn/kernels/lanes.h"

// What AVX2 and AVX-VNNI do alike.

namespace understudy {
namespace {  // NOLINT(google-build-namespaces,cert-dcl59-cpp)

inline Ints pair_products(Ints a, Ints b) {
  return reinterpret_cast<Ints>(_mm256_madd_epi16(reinterpret_cast<__m256i>(a), reinterpret_cast<__m256i>(b)));
}

inline Floats load_halves(const void* from) { return _mm256_cvtph_ps(load<__m128i>(from)); }

}  // namespace
}  // namespace understudy

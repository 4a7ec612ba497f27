#pragma once

#include <cstdint>

// Vectors of KERNEL_LANES numbers, which the including source defines. All is private to that source.

namespace understudy {
namespace {  // NOLINT(google-build-namespaces,cert-dcl59-cpp)

constexpr int kLanes = KERNEL_LANES;
using Floats = float __attribute__((vector_size(4 * kLanes)));
using Ints = std::int32_t __attribute__((vector_size(4 * kLanes)));

template <typename Vector = Floats>
Vector load(const void* from) {
  Vector vector;
  __builtin_memcpy(&vector, from, sizeof vector);
  return vector;
}

template <typename Vector>
void store(void* to, Vector vector) {
  __builtin_memcpy(to, &vector, sizeof vector);
}

/// Keeps a product from being fused with the sum that it goes into, which would round otherwise.
inline Floats unfused(Floats product) {
#ifdef __x86_64__
  asm("" : "+v"(product));
#endif
  return product;
}

}  // namespace
}  // namespace understudy

// For any processor.

#define KERNEL_LANES 4
#include "core/nn/kernels/products.h"
#include "core/nn/kernels/rows.h"
#include "core/nn/kernels/weights.h"

namespace understudy {

const ProductKernels kPortableProducts{kPanel, multiply_floats, nullptr, multiply_columns, widen_bytes, widen_halves};
const RowKernels kPortableRows{nullptr, normalise_row, silu_values, attend_heads, nullptr};

}  // namespace understudy

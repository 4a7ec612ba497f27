#pragma once

namespace understudy {

/// Fast rounds a product's inputs and weights to 8-bit integers. On a processor without AVX2 it is the same as Full.
enum class Precision { Fast, Full };

}  // namespace understudy

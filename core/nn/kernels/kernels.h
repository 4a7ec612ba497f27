#pragma once

#include <cstdint>

// The inner loops, compiled once for each instruction set. Their sources include no header with inline functions,
// since the linker might keep that copy for processors that cannot run it.

namespace understudy {

/// Rows in 8 bits: value = lowest + step x level, with a lowest and a step for each row.
struct ByteRows {
  std::uint8_t* levels;
  float* lowest;
  float* steps;
};

/// A product's sizes, and where it goes. `outputs` is a multiple of the panel width or, for floats, of half that.
struct ProductJob {
  int rows;
  int inputs;
  int outputs;
  const float* bias;
  float* out;
};

/// Inputs whose products AVX2 adds in two sums of 16 bits: one of the first two in each four, and one of the last two.
inline constexpr int kByteRun = 16;

/// One output's weights in 8 bits: weight = scale x level.
struct ByteWeights {
  float scale;
  float sum;  ///< Of the weights, as rounded.
};

inline constexpr long kColumnRows = 32;
inline constexpr long kColumnRun = 32;  ///< Columns whose products are added as integers.
inline constexpr long kUnpackedRun = 16;
inline constexpr int kUnpackedOutputs = 4;  ///< Taken at a time.

/// Weights lie in panels of `panel` outputs. A float panel is [inputs, panel]. A byte panel is [inputs / 4, panel, 4].
/// Of its levels that share a sum of 16 bits, the positive ones add up to at most 128, and likewise the negative ones.
struct ProductKernels {
  int panel;
  void (*floats)(const ProductJob& job, const float* rows, const float* weights);
  /// `scales` is each output's step, and `sums` the sum of its weights. Null where bytes are no faster than floats.
  void (*bytes)(const ProductJob& job, const ByteRows& rows, const std::int8_t* weights, const float* scales,
                const float* sums);
  /// A matrix times a vector, both in 16 bits, whose runs add up within 32. The matrix lies in panels of [columns / 2,
  /// kColumnRows, 2].
  void (*columns)(const std::int16_t* levels, long rows, long columns, const std::int16_t* vector, float* out);
  /// With weights as a file keeps them, a row for each output. The rows are whole runs of kUnpackedRun: a last
  /// run that would be short has zeros in front, since it is multiplied by the last kUnpackedRun weights.
  void (*unpacked_floats)(const ProductJob& job, const float* rows, const void* weights);
  void (*unpacked_halves)(const ProductJob& job, const float* rows, const void* weights);
  void (*widen_bytes)(const std::int8_t* levels, long count, float scale, float* out);
  void (*widen_halves)(const void* halves, long count, float* out);
};

inline constexpr int kHeadWidth = 32;
inline constexpr int kMostTokens = 64;
inline constexpr float kNormEpsilon = 1e-5F;

/// Each `width` or `count` is a multiple of 8.
struct RowKernels {
  void (*quantise)(const float* rows, int count, int width, const ByteRows& out);
  /// One row. With a `style`, which is `width` scales and then as many shifts, gives norm x (1 + scale) + shift.
  void (*normalise)(const float* row, int width, const float* style, float* out);
  void (*silu)(const float* values, int count, float* out);
  /// One run of tokens, each of 3 x `width` numbers.
  void (*attend)(const float* qkv, int tokens, int width, float* out);
  /// Rounds one output's weights into its place in a byte panel. Null if `quantise` is.
  ByteWeights (*round_weights)(const float* weights, int inputs, long panel, std::int8_t* out);
};

extern const ProductKernels kPortableProducts, kAvx2Products, kAvxVnniProducts, kAvx512Products;
extern const RowKernels kPortableRows, kAvx2Rows, kAvx512Rows;

/// These add across their lanes, so wider vectors would round otherwise. AVX-512 borrows them.
void normalise_in_eights(const float* row, int width, const float* style, float* out);
ByteWeights round_in_eights(const float* weights, int inputs, long panel, std::int8_t* out);

}  // namespace understudy

#pragma once

#include "core/nn/kernels/kernels.h"
#include "core/nn/kernels/lanes.h"

// Products for a few rows at a time. A tile of sums stays in registers while a panel streams past, and the next panel
// is fetched meanwhile. Every sum is taken in the same order whatever the vectors' width.

namespace understudy {
namespace {  // NOLINT(google-build-namespaces,cert-dcl59-cpp)

constexpr long kPanel = 2L * kLanes;
constexpr int kTileRows = kLanes == 16 ? 9 : 6;

template <int Rows>
struct RowCount {
  static constexpr int kValue = Rows;
};

template <int Rows = kTileRows, typename Tile>
void cover_rows(long row, long rows, const Tile& tile) {
  for (; row + Rows <= rows; row += Rows) tile(RowCount<Rows>{}, row);
  if constexpr (Rows > 1) cover_rows<Rows - 1>(row, rows, tile);
}

inline void fetch_ahead(const void* weights, long panel_bytes) {
  for (long line = 0; line < 4 * kPanel; line += 64) {
    __builtin_prefetch(static_cast<const char*>(weights) + panel_bytes + line, 0, 2);
  }
}

/// `Vectors` is 2 for a whole panel, and 1 for its first half.
template <int Vectors>
void multiply_panel(const ProductJob& job, const float* rows, const float* weights, long column) {
  const long inputs = job.inputs;
  cover_rows(0, job.rows, [&](auto count, long first) {
    constexpr int kRows = decltype(count)::kValue;
    Floats sums[kRows][Vectors] = {};
    const float* panel = weights + column * inputs;
    const float* tile = rows + first * inputs;
    for (long input = 0; input < inputs; ++input, panel += kPanel) {
      if constexpr (Vectors == 2) fetch_ahead(panel, 4 * kPanel * inputs);
      // With a single panel it is the rows that are many, and stream past.
      if (job.outputs <= kPanel) __builtin_prefetch(tile + kRows * (2 * inputs + input), 0, 2);
      const Floats left = load(panel);
      const Floats right = load(panel + kLanes);
#pragma GCC unroll 9
      for (int row = 0; row < kRows; ++row) {
        sums[row][0] += tile[row * inputs + input] * left;
        if constexpr (Vectors == 2) sums[row][1] += tile[row * inputs + input] * right;
      }
    }
#pragma GCC unroll 18
    for (int part = 0; part < Vectors * kRows; ++part) {
      const long at = column + static_cast<long>(part % Vectors) * kLanes;
      store(job.out + (first + part / Vectors) * job.outputs + at,
            sums[part / Vectors][part % Vectors] + load(job.bias + at));
    }
  });
}

inline void multiply_floats(const ProductJob& job, const float* rows, const float* weights) {
  long column = 0;
  for (; column + kPanel <= job.outputs; column += kPanel) multiply_panel<2>(job, rows, weights, column);
  if (column < job.outputs) multiply_panel<1>(job, rows, weights, column);
}

/// `Dot` adds to each sum the four products of a lane's unsigned and signed bytes.
template <Ints (*Dot)(Ints sums, Ints levels, Ints weights)>
struct ByDots {
  template <int Rows>
  static void add_up(const std::uint8_t* tile, const std::int8_t* panel, long inputs, Ints (&sums)[Rows][2]) {
#pragma GCC unroll 2
    for (long input = 0; input < inputs; input += 4, panel += 4 * kPanel) {
      fetch_ahead(panel, kPanel * inputs);
      const Ints left = load<Ints>(panel);
      const Ints right = load<Ints>(panel + 2 * kPanel);
#pragma GCC unroll 9
      for (int row = 0; row < Rows; ++row) {
        const Ints levels = Ints{} + load<std::int32_t>(tile + row * inputs + input);
        sums[row][0] = Dot(sums[row][0], levels, left);
        sums[row][1] = Dot(sums[row][1], levels, right);
      }
    }
  }
};

/// `Adder::add_up` adds the products of a tile of rows and a panel to the sums.
template <typename Adder>
void multiply_bytes(const ProductJob& job, const ByteRows& rows, const std::int8_t* weights, const float* scales,
                    const float* weight_sums) {
  const long inputs = job.inputs;
  for (long column = 0; column < job.outputs; column += kPanel) {
    cover_rows(0, job.rows, [&](auto count, long first) {
      constexpr int kRows = decltype(count)::kValue;
      Ints sums[kRows][2];
#pragma GCC unroll 9
      for (int row = 0; row < kRows; ++row) sums[row][0] = sums[row][1] = Ints{};
      Adder::add_up(rows.levels + first * inputs, weights + column * inputs, inputs, sums);
#pragma GCC unroll 18
      for (int part = 0; part < 2 * kRows; ++part) {
        const long row = first + part / 2;
        const long at = column + static_cast<long>(part % 2) * kLanes;
        const Floats base = rows.lowest[row] * load(weight_sums + at) + load(job.bias + at);
        const Floats sum = __builtin_convertvector(sums[part / 2][part % 2], Floats);
        store(job.out + row * job.outputs + at, sum * (rows.steps[row] * load(scales + at)) + base);
      }
    });
  }
}

}  // namespace
}  // namespace understudy

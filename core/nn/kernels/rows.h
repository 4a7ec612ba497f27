#pragma once

#include "core/nn/kernels/kernels.h"
#include "core/nn/kernels/lanes.h"

// What a transformer does between its products.

namespace understudy {
namespace {  // NOLINT(google-build-namespaces,cert-dcl59-cpp)

inline Floats greater(Floats a, Floats b) { return a > b ? a : b; }
inline Floats lesser(Floats a, Floats b) { return a < b ? a : b; }

/// Joins the lanes two by two, until the first has them all.
template <typename Join>
float across_lanes(Floats values, const Join& join) {
#pragma GCC unroll 4
  for (int apart = kLanes / 2; apart > 0; apart /= 2) {
    Floats swapped{};
#pragma GCC unroll 16
    for (int lane = 0; lane < kLanes; ++lane) swapped[lane] = values[lane ^ apart];
    values = join(values, swapped);
  }
  return values[0];
}

inline float total(Floats values) {
  return across_lanes(values, [](Floats a, Floats b) { return a + b; });
}

inline float greatest(Floats values) {
  return across_lanes(values, [](Floats a, Floats b) { return greater(a, b); });
}

/// `Store` rounds a vector to bytes.
template <void (*Store)(std::uint8_t* to, Floats values)>
void quantise_rows(const float* rows, int count, int width, const ByteRows& out) {
  // Every range first, so that no row waits for its own division.
  for (long row = 0; row < count; ++row) {
    const float* values = rows + row * width;
    Floats least = load(values);
    Floats most = least;
    for (int at = kLanes; at < width; at += kLanes) {
      least = lesser(least, load(values + at));
      most = greater(most, load(values + at));
    }
    out.lowest[row] = -greatest(-least);
    out.steps[row] = (greatest(most) - out.lowest[row]) / 255 + 1e-20F;
  }
  for (long row = 0; row < count; ++row) {
    const float lowest = out.lowest[row];
    const float gain = 1 / out.steps[row];
    std::uint8_t* levels = out.levels + row * width;
    for (int at = 0; at < width; at += kLanes) Store(levels + at, (load(rows + row * width + at) - lowest) * gain);
  }
}

/// Within 3 parts in a million. Exponents past +-50 count as that, which keeps out subnormal numbers, which are slow.
inline Floats exponential(Floats x) {
  constexpr float kRounder = 0x1.8p23F;  // Adding it leaves the nearest integer in the lowest bits.
  x = lesser(greater(x, Floats{} - 50), Floats{} + 50);
  const Floats shifted = x * 1.44269504F + kRounder;
  const Floats r = x - (shifted - kRounder) * 0.69314718F;
  const Floats series = 1 + r * (1 + r * (0.5F + r * (1.F / 6 + r * (1.F / 24 + r * (1.F / 120)))));
  return reinterpret_cast<Floats>(reinterpret_cast<Ints>(series) + (reinterpret_cast<Ints>(shifted) << 23));
}

/// Four sums go side by side, since each addition must wait for the one before.
template <typename Term>
float total_over(const float* row, int width, const Term& term) {
  Floats sums[4] = {};
  int at = 0;
  for (; at + 4 * kLanes <= width; at += 4 * kLanes) {
#pragma GCC unroll 4
    for (long part = 0; part < 4; ++part) sums[part] += term(load(row + at + part * kLanes));
  }
  for (; at < width; at += kLanes) sums[0] += term(load(row + at));
  return total((sums[0] + sums[1]) + (sums[2] + sums[3]));
}

inline void normalise_row(const float* row, int width, const float* style, float* out) {
  const float share = 1 / static_cast<float>(width);
  const float mean = share * total_over(row, width, [](Floats x) { return x; });
  const float variance = share * total_over(row, width, [mean](Floats x) { return (x - mean) * (x - mean); });
  const float gain = 1 / __builtin_sqrtf(variance + kNormEpsilon);
  for (int at = 0; at < width; at += kLanes) {
    const Floats norm = (load(row + at) - mean) * gain;
    store(out + at, style == nullptr ? norm : norm * (1 + load(style + at)) + load(style + width + at));
  }
}

inline void silu_values(const float* values, int count, float* out) {
  const auto silu = [](Floats x) { return x / (1 + exponential(-x)); };
  int at = 0;
  for (; at + kLanes <= count; at += kLanes) store(out + at, silu(load(values + at)));
  if (at == count) return;
  Floats rest{};
  __builtin_memcpy(&rest, values + at, sizeof rest / 2);
  rest = silu(rest);
  __builtin_memcpy(out + at, &rest, sizeof rest / 2);
}

/// Queries lie across the lanes, so that no sum or maximum has to cross them.
inline void attend_head(const float* qkv, int tokens, long width, float* out) {
  constexpr int kParts = kHeadWidth / kLanes;
  const float scale = 1 / __builtin_sqrtf(kHeadWidth);
  for (int first = 0; first < tokens; first += kLanes) {
    const int count = tokens - first < kLanes ? tokens - first : kLanes;
    float queries[kHeadWidth][kLanes] = {};
    for (int lane = 0; lane < count; ++lane) {
#pragma GCC unroll 32
      for (int axis = 0; axis < kHeadWidth; ++axis) queries[axis][lane] = qkv[3 * width * (first + lane) + axis];
    }
    float weights[kMostTokens][kLanes];
    Floats most = Floats{} - __builtin_inff();
    for (int token = 0; token < tokens; ++token) {
      const float* key = qkv + 3 * width * token + width;
      Floats sums[4] = {};
#pragma GCC unroll 32
      for (int axis = 0; axis < kHeadWidth; ++axis) sums[axis % 4] += key[axis] * load(queries[axis]);
      store(weights[token], scale * ((sums[0] + sums[1]) + (sums[2] + sums[3])));
      most = greater(most, load(weights[token]));
    }
    Floats mass{};
    for (int token = 0; token < tokens; ++token) {
      store(weights[token], exponential(load(weights[token]) - most));
      mass += load(weights[token]);
    }
    const Floats gains = 1 / mass;
    for (int lane = 0; lane < count; ++lane) {
      Floats sums[kParts] = {};
      for (int token = 0; token < tokens; ++token) {
        const float* value = qkv + 3 * width * token + 2 * width;
#pragma GCC unroll 8
        for (long part = 0; part < kParts; ++part) sums[part] += weights[token][lane] * load(value + part * kLanes);
      }
#pragma GCC unroll 8
      for (long part = 0; part < kParts; ++part) {
        store(out + width * (first + lane) + part * kLanes, gains[lane] * sums[part]);
      }
    }
  }
}

inline void attend_heads(const float* qkv, int tokens, int width, float* out) {
  for (int column = 0; column < width; column += kHeadWidth) attend_head(qkv + column, tokens, width, out + column);
}

}  // namespace
}  // namespace understudy

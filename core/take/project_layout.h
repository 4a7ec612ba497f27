#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "core/motion/skeleton.h"

/// What the writer and the reader of .take files agree on. docs/take-format.md describes it.
namespace understudy::project_layout {

inline constexpr std::string_view kMagic = "\x89UNDERSTUDY\r\n\x1A\n";
/// A file says 2 only if it holds what a reader of version 1 would leave out: a cast, or a shot.
inline constexpr std::uint32_t kVersion = 2;
inline constexpr std::size_t kMagicSize = 16;   ///< The magic and a zero byte.
inline constexpr std::size_t kHeaderSize = 40;  ///< Magic, version, checksum, and the sizes of index and data.

// The least number of bytes in one row of each table. Later versions may add to the end of a row.
inline constexpr std::size_t kPoseRow = std::size_t{4} * (3 + 4 * kJointCount);
inline constexpr std::size_t kFactsRow = 36;
inline constexpr std::size_t kFingersRow = 16;
inline constexpr std::size_t kSampleRow = 32;
inline constexpr std::size_t kHeldSampleRow = 36;
inline constexpr std::size_t kVertexRow = 12;
inline constexpr std::size_t kTriangleRow = 12;

struct FingerRow {
  int frame = 0;
  std::array<std::uint8_t, 10> curls{};
};

inline constexpr std::array<std::string_view, 4> kOutcomes = {"running", "done", "failed", "interrupted"};

}  // namespace understudy::project_layout

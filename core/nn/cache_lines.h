#pragma once

#include <cstdlib>
#include <cstring>
#include <memory>
#include <new>

namespace understudy {

/// Zeroed memory that begins on a cache line, so that no vector that a kernel loads lies across two.
[[nodiscard]] inline std::shared_ptr<void> cache_lines(std::size_t bytes) {
  constexpr std::size_t kLine = 64;
  void* memory = std::aligned_alloc(kLine, (bytes / kLine + 1) * kLine);
  if (memory == nullptr) throw std::bad_alloc();
  return {std::memset(memory, 0, bytes), &std::free};
}

}  // namespace understudy

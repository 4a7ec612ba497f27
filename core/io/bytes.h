#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <type_traits>

namespace understudy {

static_assert(std::endian::native == std::endian::little, "every binary format here is little-endian");

/// Appends numbers as they lie in memory.
template <typename... Numbers>
void put(std::string& bytes, Numbers... values) {
  static_assert((std::is_arithmetic_v<Numbers> && ...));
  (bytes.append(reinterpret_cast<const char*>(&values), sizeof values), ...);
}

/// Appends every number of a vector, an array or the like.
template <typename Range>
void put_all(std::string& bytes, const Range& values) {
  for (const auto value : values) put(bytes, value);
}

/// The caller has checked that the number lies within `bytes`.
template <typename Number>
[[nodiscard]] Number number_at(std::string_view bytes, std::size_t offset) {
  Number value;
  std::memcpy(&value, bytes.data() + offset, sizeof value);
  return value;
}

inline void pad_to(std::string& bytes, std::size_t multiple, char filler = '\0') {
  bytes.append((multiple - bytes.size() % multiple) % multiple, filler);
}

/// CRC-32, as in ZIP.
[[nodiscard]] std::uint32_t checksum(std::string_view bytes);

/// For formats whose sizes have 32 bits. Throws InputError if `size` needs more.
[[nodiscard]] std::uint32_t size32(std::size_t size);

}  // namespace understudy

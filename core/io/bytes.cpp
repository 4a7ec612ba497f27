#include "core/io/bytes.h"

#include <zlib.h>

#include <limits>

#include "core/base/error.h"

namespace understudy {

std::uint32_t checksum(std::string_view bytes) {
  return static_cast<std::uint32_t>(::crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

std::uint32_t size32(std::size_t size) {
  if (size >= std::numeric_limits<std::uint32_t>::max()) {
    throw InputError("the format holds at most 4 GB; trim the take or lower the frame rate");
  }
  return static_cast<std::uint32_t>(size);
}

}  // namespace understudy

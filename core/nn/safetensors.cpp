#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstring>
#include <nlohmann/json.hpp>

#include "core/base/error.h"
#include "core/nn/weights.h"

namespace understudy {

Weights Weights::load_safetensors(const std::filesystem::path& path) {
  Weights weights;
  weights.path_ = path.string();
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  const int file = error ? -1 : ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) throw InputError(weights.path_ + ": the weights file is missing or cannot be read");
  void* mapped = ::mmap(nullptr, size, PROT_READ, MAP_PRIVATE, file, 0);
  ::close(file);
  if (mapped == MAP_FAILED) weights.reject("it is empty");
  weights.bytes_ = std::shared_ptr<void>(mapped, [size](void* start) { ::munmap(start, size); });

  std::string_view bytes(static_cast<const char*>(mapped), size);
  std::uint64_t length = 0;
  if (size >= sizeof length) std::memcpy(&length, bytes.data(), sizeof length);
  if (length == 0 || length > size - sizeof length) weights.reject("it is of another format");
  const std::string_view data = bytes.substr(sizeof length + length);
  try {
    const nlohmann::json header = nlohmann::json::parse(bytes.substr(sizeof length, length));
    for (const auto& [name, tensor] : header.items()) {
      if (tensor.value("dtype", "") != "F32") continue;
      Entry found{Kind::F32, tensor.at("shape").get<std::vector<int>>()};
      for (const int extent : found.shape) {
        if (extent <= 0 || static_cast<std::size_t>(extent) > size / found.count) weights.reject("it ends early");
        found.count *= extent;
      }
      const auto first = tensor.at("data_offsets").at(0).get<std::size_t>();
      if (first > data.size() || found.count > (data.size() - first) / sizeof(float)) weights.reject("it ends early");
      found.data = data.data() + first;
      weights.entries_->emplace(name, std::move(found));
    }
  } catch (const nlohmann::json::exception&) {
    weights.reject("it is of another format");
  }
  return weights;
}

}  // namespace understudy

#include <cstring>
#include <nlohmann/json.hpp>

#include "core/base/error.h"
#include "core/base/system.h"
#include "core/nn/weights.h"

namespace understudy {

Weights Weights::load_safetensors(const std::filesystem::path& path) {
  Weights weights;
  weights.path_ = path.string();
  const MappedFile file = map_file(path);
  if (!file.owner) throw InputError(weights.path_ + ": the weights file is missing, empty or cannot be read");
  weights.bytes_ = file.owner;

  const std::string_view bytes = file.bytes;
  const std::size_t size = bytes.size();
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

#include "core/nn/weights.h"

#include <algorithm>
#include <cstring>

#include "core/base/error.h"
#include "core/base/system.h"
#include "core/nn/processor.h"

namespace understudy {
namespace {

constexpr std::string_view kMagic = "UNDRSTW1";
constexpr std::uint64_t kLargestFile = 1U << 30U;  // Bytes.
constexpr std::uint64_t kLargestRank = 4;

std::uint64_t checksum(std::span<const std::uint64_t> words) {
  std::uint64_t sum = 0;
  for (std::size_t i = 0; i < words.size(); ++i) sum += words[i] * (2 * i + 1);
  return sum;
}

}  // namespace

Weights Weights::load(const std::filesystem::path& path) {
  Weights weights;
  weights.path_ = path.string();
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  if (error || !may_read(path)) throw InputError(weights.path_ + ": the weights file is missing or cannot be read");
  const MappedFile file = size > kLargestFile ? MappedFile() : map_file(path);
  if (file.bytes.size() < 24 || file.bytes.size() % 8 != 0) weights.reject("it has the wrong length");
  if (!file.bytes.starts_with(kMagic)) weights.reject("it is of another format");
  const std::span words(reinterpret_cast<const std::uint64_t*>(file.bytes.data()), file.bytes.size() / 8);
  const auto body = words.first(words.size() - 1);
  if (checksum(body) != words.back()) weights.reject("its checksum does not match");
  weights.index(body.subspan(1));
  weights.bytes_ = file.owner;
  return weights;
}

void Weights::index(std::span<const std::uint64_t> words) {
  const auto take = [&](std::uint64_t bytes) {
    if (bytes > words.size_bytes()) reject("a tensor runs past its end");
    const std::uint64_t* start = words.data();
    words = words.subspan((bytes + 7) / 8);
    return start;
  };
  for (std::uint64_t left = *take(8); left > 0; --left) {
    const std::uint64_t name_length = *take(8);
    const std::uint64_t kind = *take(8);
    const std::uint64_t rank = *take(8);
    if (kind > static_cast<std::uint64_t>(Kind::Bytes) || rank > kLargestRank) reject("a tensor is of an unknown kind");
    Entry found;
    found.kind = static_cast<Kind>(kind);
    for (const std::uint64_t extent : std::span(take(8 * rank), rank)) {
      if (extent == 0 || extent > kLargestFile / found.count) reject("a tensor has an impossible shape");
      found.shape.push_back(static_cast<int>(extent));
      found.count *= extent;
    }
    if (found.kind == Kind::Int8 && rank == 0) reject("a tensor has an impossible shape");
    const auto* name = reinterpret_cast<const char*>(take(name_length));
    const std::uint64_t width = found.kind == Kind::F32 ? 4 : found.kind == Kind::F16 ? 2 : 1;
    const std::uint64_t scales = found.kind == Kind::Int8 ? found.shape[0] * sizeof(float) : 0;
    found.data = reinterpret_cast<const char*>(take(scales + width * found.count));
    entries_->emplace(std::string(name, name_length), std::move(found));
  }
}

void Weights::unpack(const Entry& entry, std::size_t first, std::span<float> out) {
  switch (entry.kind) {
    case Kind::F32:
      std::memcpy(out.data(), entry.data + first * sizeof(float), out.size_bytes());
      break;
    case Kind::F16:
      chosen_instructions().products.widen_halves(entry.data + 2 * first, std::ssize(out), out.data());
      break;
    case Kind::Int8: {
      const std::size_t columns = entry.count / entry.shape[0];
      const auto* levels = reinterpret_cast<const std::int8_t*>(entry.data + entry.shape[0] * sizeof(float)) + first;
      for (std::size_t start = 0; start < out.size(); start += columns) {
        float scale = 0;
        std::memcpy(&scale, entry.data + (first + start) / columns * sizeof scale, sizeof scale);
        chosen_instructions().products.widen_bytes(levels + start, static_cast<long>(columns), scale, &out[start]);
      }
      break;
    }
    case Kind::Bytes:
      std::copy_n(reinterpret_cast<const std::uint8_t*>(entry.data) + first, out.size(), out.begin());
  }
}

Tensor Weights::tensor(std::string_view name) const {
  const Entry& found = entry(name);
  Tensor out{found.shape, std::vector<float>(found.count)};
  unpack(found, 0, out.values);
  return out;
}

std::vector<float> Weights::values(std::string_view name, std::initializer_list<int> expected) const {
  std::vector<float> out(entry(name).count);
  read(name, expected, out);
  return out;
}

void Weights::read(std::string_view name, std::initializer_list<int> expected, std::span<float> out) const {
  const Entry& found = entry(name);
  if (!std::ranges::equal(found.shape, expected) || out.size() != found.count) {
    reject("tensor " + std::string(name) + " has the wrong shape");
  }
  unpack(found, 0, out);
}

void Weights::read_rows(std::string_view name, int row, std::span<float> out) const {
  const Entry& found = entry(name);
  if (found.shape.size() != 2 || row < 0 || out.size() % found.shape[1] != 0 ||
      row + std::ssize(out) / found.shape[1] > found.shape[0]) {
    reject("tensor " + std::string(name) + " has the wrong shape");
  }
  unpack(found, static_cast<std::size_t>(row) * found.shape[1], out);
}

const float* Weights::floats_in_place(std::string_view name) const {
  const Entry& found = entry(name);
  if (found.kind != Kind::F32 || reinterpret_cast<std::uintptr_t>(found.data) % alignof(float) != 0) return nullptr;
  return reinterpret_cast<const float*>(found.data);
}

const void* Weights::halves_in_place(std::string_view name) const {
  const Entry& found = entry(name);
  return found.kind == Kind::F16 ? found.data : nullptr;
}

std::string_view Weights::text(std::string_view name) const {
  const Entry& found = entry(name);
  if (found.kind != Kind::Bytes) reject("tensor " + std::string(name) + " is not text");
  return {found.data, found.count};
}

void Weights::reject(std::string_view cause) const {
  throw InputError(path_ + ": the weights file is damaged: " + std::string(cause));
}

const Weights::Entry& Weights::entry(std::string_view name) const {
  const auto found = entries_->find(name);
  if (found == entries_->end()) reject("it has no tensor " + std::string(name));
  return found->second;
}

}  // namespace understudy

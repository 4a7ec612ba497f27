#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <initializer_list>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace understudy {

struct Tensor {
  std::vector<int> shape;
  std::vector<float> values;  ///< Row-major, as PyTorch keeps them.
};

/// A file of named tensors, as train/weights.py writes it. Copies share the file's bytes.
///
/// The file is little-endian 64-bit words: the magic "UNDRSTW1", the tensor count, the tensors, and a checksum, which
/// is the sum of word i times 2 i + 1. A tensor is its name's length, its kind, its rank and its shape, then its name
/// and its values, each padded to a whole word. Kinds: f32, f16, int8 after one f32 scale a row, and plain bytes.
class Weights {
 public:
  /// The file is mapped, so it may be replaced but not written over. Throws InputError if it is missing or damaged.
  [[nodiscard]] static Weights load(const std::filesystem::path& path);

  /// The 32-bit tensors of a file in the safetensors format. Likewise.
  [[nodiscard]] static Weights load_safetensors(const std::filesystem::path& path);

  [[nodiscard]] bool has(std::string_view name) const { return entries_->contains(name); }

  // Each of these throws InputError if the file has no such tensor.
  [[nodiscard]] const std::vector<int>& shape(std::string_view name) const { return entry(name).shape; }
  [[nodiscard]] Tensor tensor(std::string_view name) const;
  /// Also throws InputError if the tensor has another shape.
  [[nodiscard]] std::vector<float> values(std::string_view name, std::initializer_list<int> expected) const;
  /// The same, into `out`, which has room for exactly that shape.
  void read(std::string_view name, std::initializer_list<int> expected, std::span<float> out) const;
  /// Rows of a matrix from `row` on, without unpacking the others. `out` is as long as a whole number of rows.
  void read_rows(std::string_view name, int row, std::span<float> out) const;
  /// A tensor's numbers where they lie, if the file keeps them as floats; else null. It lasts as `text` does.
  [[nodiscard]] const float* floats_in_place(std::string_view name) const;
  /// Likewise, for floats of 16 bits.
  [[nodiscard]] const void* halves_in_place(std::string_view name) const;
  /// A tensor of plain bytes. The view lasts as long as any copy of this object.
  [[nodiscard]] std::string_view text(std::string_view name) const;

  /// Throws the InputError for a file whose tensors do not fit the network that reads them.
  [[noreturn]] void reject(std::string_view cause) const;

 private:
  enum class Kind { F32, F16, Int8, Bytes };
  struct Entry {
    Kind kind = Kind::F32;
    std::vector<int> shape;
    std::size_t count = 1;
    const char* data = nullptr;
  };

  [[nodiscard]] const Entry& entry(std::string_view name) const;
  void index(std::span<const std::uint64_t> words);
  static void unpack(const Entry& entry, std::size_t first, std::span<float> out);

  std::string path_;
  std::shared_ptr<const void> bytes_;
  std::shared_ptr<std::map<std::string, Entry, std::less<>>> entries_ =
      std::make_shared<std::map<std::string, Entry, std::less<>>>();
};

}  // namespace understudy

#pragma once

#include <filesystem>
#include <optional>

#include "core/import/gltf_value.h"

namespace understudy {

/// A glTF 2 document whose buffers and images have been gathered, and decompressed, into one buffer.
class GltfData {
 public:
  /// Takes a .gltf's or a .glb's bytes; files that it names are sought in `folder`. Gives nothing for glTF 1 and for
  /// Draco's compression. Throws InputError.
  [[nodiscard]] static std::optional<GltfData> parse(std::string_view bytes, const std::filesystem::path& folder);

  [[nodiscard]] GltfValue operator[](std::string_view key) const { return GltfValue(json)[key]; }
  [[nodiscard]] std::string_view view(GltfValue index) const;

  /// An accessor's elements, `width` numbers each, whatever their type and layout. Empty if `index` is missing.
  [[nodiscard]] std::vector<float> numbers(GltfValue index, std::size_t width);

  Json json;
  std::string binary;
  std::vector<std::string> notices;

 private:
  void gather_views(std::string_view chunk, const std::filesystem::path& folder);
  void gather_images(const std::filesystem::path& folder);
  /// Appends bytes to the buffer, and makes `view` describe them.
  void place(Json& view, std::string_view bytes);

  std::size_t numbers_read_ = 0;
};

}  // namespace understudy

#pragma once

#include "core/import/gltf_value.h"
#include "core/io/bytes.h"
#include "tests/io/scratch.h"

namespace understudy {

/// A GLB file taken apart, to be looked at or changed.
struct GlbParts {
  explicit GlbParts(const std::filesystem::path& path) {
    const std::string bytes = bytes_of(path);
    const auto length = number_at<std::uint32_t>(bytes, 12);
    json = parse_json(std::string_view(bytes).substr(20, length), "glb", kDeepestGltfNesting);
    binary = bytes.substr(28 + length);
  }

  [[nodiscard]] GltfValue operator[](std::string_view key) const { return GltfValue(json)[key]; }

  void set(std::string_view key, const std::string& text) {
    erase_member(json, key);
    json.set(key, parse_json(text, "text", kDeepestGltfNesting));
  }

  [[nodiscard]] int node(std::string_view name) const {
    const auto nodes = (*this)["nodes"].items();
    return static_cast<int>(std::ranges::find(nodes, name, [](GltfValue each) { return each["name"].text(); }) -
                            nodes.begin());
  }

  int add_view(std::string_view bytes) {
    const Json view = Json::object({{"buffer", 0}, {"byteOffset", binary.size()}, {"byteLength", bytes.size()}});
    binary += bytes;
    pad_to(binary, 4);
    return member_of(json, "bufferViews").push(view);
  }

  int add_floats(const std::vector<float>& values, const char* type, std::size_t width) {
    std::string bytes;
    put_all(bytes, values);
    const int view = add_view(bytes);
    return member_of(json, "accessors")
        .push(Json::object(
            {{"bufferView", view}, {"componentType", 5126}, {"count", values.size() / width}, {"type", type}}));
  }

  [[nodiscard]] std::string bytes() const {
    std::string text = json.dump();
    pad_to(text, 4, ' ');
    std::string out = "glTF";
    put(out, std::uint32_t{2}, size32(28 + text.size() + binary.size()), size32(text.size()));
    out += "JSON" + text;
    put(out, size32(binary.size()), 'B', 'I', 'N', '\0');
    return out + binary;
  }

  Json json;
  std::string binary;
};

}  // namespace understudy
